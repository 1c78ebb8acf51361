import { definePackage } from '#kit';

export default definePackage('offline-plugin', {
  retired: 'Use workbox-webpack-plugin.',
});
