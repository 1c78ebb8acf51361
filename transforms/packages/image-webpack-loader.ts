import { definePackage } from '#kit';

export default definePackage('image-webpack-loader', {
  releases: [{ version: '8.1.0', webpack: '5' }],
  keep: { 5: '>=4' },
});
