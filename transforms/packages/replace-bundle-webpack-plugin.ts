import { definePackage } from '#kit';

export default definePackage('replace-bundle-webpack-plugin', {
  retired: 'Use string-replace-loader.',
});
