import { definePackage } from '#kit';

export default definePackage('webpack-visualizer-plugin', {
  retired: 'Use webpack-bundle-analyzer.',
});
