import { definePackage } from '#kit';

export default definePackage('swc-loader', {
  releases: [{ version: '0.2.6' }],
  keep: { 5: '*' },
});
