import { definePackage } from '#kit';

export default definePackage('npm-install-webpack-plugin', {
  retired: 'Remove it.',
});
