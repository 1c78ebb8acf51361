import { definePackage } from '#kit';

export default definePackage('svg-inline-loader', {
  releases: [{ version: '0.8.2', webpack: '5' }],
  keep: { 5: '>=0.8' },
});
