import { definePackage } from '#kit';

export default definePackage('babili-webpack-plugin', {
  retired: 'Use terser-webpack-plugin, or `optimization.minimize`.',
});
