import { definePackage } from '#kit';

export default definePackage('zip-webpack-plugin', {
  releases: [{ version: '4.0.1', webpack: '5' }],
  keep: { 5: '>=4' },
});
