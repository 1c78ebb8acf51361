import { definePackage } from '#kit';

export default definePackage('svg-url-loader', {
  releases: [{ version: '7.1.1', webpack: '5', node: '10' }],
  knownThrough: 8,
  keep: { 5: '>=7' },
});
