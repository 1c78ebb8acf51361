import { definePackage } from '#kit';

export default definePackage('browser-sync-webpack-plugin', {
  releases: [{ version: '2.3.0', webpack: '>=4' }],
  keep: { 5: '>=2.3' },
});
