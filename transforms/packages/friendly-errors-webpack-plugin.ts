import { definePackage } from '#kit';

export default definePackage('friendly-errors-webpack-plugin', {
  retired: 'Use @soda/friendly-errors-webpack-plugin.',
  successor: '@soda/friendly-errors-webpack-plugin',
});
