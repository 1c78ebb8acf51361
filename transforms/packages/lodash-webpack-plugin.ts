import { definePackage } from '#kit';

export default definePackage('lodash-webpack-plugin', {
  releases: [{ version: '0.11.6', webpack: '5' }],
  keep: { 5: '>=0.11.6' },
  rspack: { worksFrom: '0.11.6' },
});
