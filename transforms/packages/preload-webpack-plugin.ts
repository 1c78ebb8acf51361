import { definePackage } from '#kit';

export default definePackage('preload-webpack-plugin', {
  retired: 'Use @vue/preload-webpack-plugin.',
  successor: '@vue/preload-webpack-plugin',
});
