import { definePackage } from '#kit';

export default definePackage('webpack-remove-empty-scripts', {
  releases: [{ version: '1.1.1', webpack: '^5.32', node: '12.14' }],
  keep: { 5: '*' },
  rspack: {
    unsupported:
      'It runs there and deletes nothing. Delete the empty scripts after the build, or in a `processAssets` hook with `compilation.deleteAsset`.',
  },
});
