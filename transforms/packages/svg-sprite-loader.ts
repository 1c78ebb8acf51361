import { definePackage } from '#kit';

export default definePackage('svg-sprite-loader', {
  releases: [{ version: '6.0.11', webpack: '5', node: '6' }],
  keep: { 5: '>=6' },
});
