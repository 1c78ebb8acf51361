import { definePackage } from '#kit';

export default definePackage('babel-minify-webpack-plugin', {
  retired: 'Use terser-webpack-plugin, or `optimization.minimize`.',
});
