import { definePackage } from '#kit';

export default definePackage('yaml-loader', {
  releases: [{ version: '0.6.0', webpack: '5', node: '6' }],
  keep: { 5: '*' },
});
