import { definePackage } from '#kit';

export default definePackage('html-webpack-inline-source-plugin', {
  retired: 'Use html-inline-script-webpack-plugin.',
});
