import { definePackage } from '#kit';

export default definePackage('webpack-notifier', {
  releases: [{ version: '1.15.0', webpack: '>=4' }],
  keep: { 4: '>=1.6', 5: '>=1.8' },
});
