import { definePackage } from '#kit';

export default definePackage('webpack-hot-middleware', {
  releases: [{ version: '2.26.1', webpack: '>=4' }],
  keep: { 4: '>=2.22', 5: '>=2.25.1' },
});
