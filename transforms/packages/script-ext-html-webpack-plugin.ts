import { definePackage } from '#kit';

export default definePackage('script-ext-html-webpack-plugin', {
  retired: "Use html-webpack-plugin's `scriptLoading` option.",
});
