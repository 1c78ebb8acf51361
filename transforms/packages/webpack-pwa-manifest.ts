import { definePackage } from '#kit';

export default definePackage('webpack-pwa-manifest', {
  releases: [{ version: '4.3.0', webpack: '5', node: '6' }],
  keep: { 5: '>=4.3' },
});
