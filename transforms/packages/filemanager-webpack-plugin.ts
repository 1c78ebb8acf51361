import { definePackage } from '#kit';

export default definePackage('filemanager-webpack-plugin', {
  releases: [{ version: '2.0.5', webpack: '5' }],
  keep: { 5: '>=2' },
});
