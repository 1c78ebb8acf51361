import { definePackage } from '#kit';

export default definePackage('license-webpack-plugin', {
  releases: [{ version: '2.3.21', webpack: '5' }],
  knownThrough: 4,
  keep: { 5: '>=2.3.21' },
});
