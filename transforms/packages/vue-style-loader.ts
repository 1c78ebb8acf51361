import { definePackage } from '#kit';

export default definePackage('vue-style-loader', {
  releases: [{ version: '4.1.3', webpack: '>=4' }],
  keep: { 5: '>=4.1.3' },
});
