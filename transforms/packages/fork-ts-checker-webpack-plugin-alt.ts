import { definePackage } from '#kit';

export default definePackage('fork-ts-checker-webpack-plugin-alt', {
  successor: 'fork-ts-checker-webpack-plugin',
});
