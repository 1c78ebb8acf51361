import { definePackage } from '#kit';

export default definePackage('open-browser-webpack-plugin', {
  retired: 'Use `devServer.open`.',
});
