import { definePackage } from '#kit';

export default definePackage('webpack-hot-client', {
  retired: 'Use webpack-hot-middleware, or the dev server.',
});
