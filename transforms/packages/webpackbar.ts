import { definePackage } from '#kit';

export default definePackage('webpackbar', {
  releases: [{ version: '7.0.0', webpack: '5', node: '14.21.3' }],
  // Earlier releases give webpack's ProgressPlugin options that it now rejects.
  keep: { 5: '>=7' },
});
