import { definePackage } from '#kit';

export default definePackage('esbuild-loader', {
  releases: [{ version: '2.21.0', webpack: '5' }],
  keep: { 5: '>=2.21' },
});
