import { definePackage } from '#kit';

export default definePackage('bundle-loader', {
  releases: [{ version: '0.5.6', webpack: '5' }],
  keep: { 5: '>=0.5.6' },
});
