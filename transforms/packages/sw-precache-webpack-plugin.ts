import { definePackage } from '#kit';

export default definePackage('sw-precache-webpack-plugin', {
  retired: 'Use workbox-webpack-plugin.',
});
