import { definePackage } from '#kit';

export default definePackage('write-file-webpack-plugin', {
  releases: [{ version: '4.5.1', webpack: '>=4' }],
  keep: { 5: '>=4.3' },
});
