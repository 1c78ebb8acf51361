import { definePackage } from '#kit';

export default definePackage('chunk-manifest-webpack-plugin', {
  retired: 'Use `optimization.runtimeChunk`.',
});
