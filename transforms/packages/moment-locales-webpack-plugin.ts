import { definePackage } from '#kit';

export default definePackage('moment-locales-webpack-plugin', {
  releases: [{ version: '1.2.0', webpack: '>=4' }],
  keep: { 5: '>=1.2' },
});
