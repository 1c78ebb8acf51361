import { definePackage } from '#kit';

export default definePackage('extract-loader', {
  releases: [{ version: '5.1.0', webpack: '5', node: '6' }],
  keep: { 5: '>=5' },
});
