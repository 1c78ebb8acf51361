import { definePackage } from '#kit';

export default definePackage('prerender-spa-plugin', {
  retired: 'Use @prerenderer/webpack-plugin.',
});
