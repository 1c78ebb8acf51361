import { definePackage } from '#kit';

export default definePackage('html-webpack-include-assets-plugin', {
  retired: 'Use html-webpack-tags-plugin.',
});
