import { definePackage } from '#kit';

export default definePackage('webpack-shell-plugin', {
  retired: 'Use webpack-shell-plugin-next.',
});
