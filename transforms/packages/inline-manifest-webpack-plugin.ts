import { definePackage } from '#kit';

export default definePackage('inline-manifest-webpack-plugin', {
  retired: 'Use html-inline-script-webpack-plugin.',
});
