import { definePackage } from '#kit';

export default definePackage('webpack-fix-style-only-entries', {
  retired: 'Use webpack-remove-empty-scripts.',
  successor: 'webpack-remove-empty-scripts',
});
