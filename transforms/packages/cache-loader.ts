import { definePackage } from '#kit';

export default definePackage('cache-loader', {
  releases: [{ version: '4.1.0', webpack: '5', node: '8.9' }],
  keep: { 5: '>=4.1' },
});
