import { definePackage } from '#kit';

export default definePackage('git-revision-webpack-plugin', {
  releases: [{ version: '3.0.6', webpack: '>=4' }],
  keep: { 5: '>=3.0.6' },
});
