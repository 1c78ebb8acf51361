import { definePackage } from '#kit';

export default definePackage('string-replace-loader', {
  releases: [{ version: '3.1.0', webpack: '5' }],
  keep: { 5: '>=3' },
});
