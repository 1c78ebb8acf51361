import { definePackage } from '#kit';

export default definePackage('style-resources-loader', {
  releases: [{ version: '1.5.0', webpack: '5', node: '8.9' }],
  keep: { 5: '>=1.5' },
});
