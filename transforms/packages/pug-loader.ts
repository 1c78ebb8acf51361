import { definePackage } from '#kit';

export default definePackage('pug-loader', {
  releases: [{ version: '2.4.0', webpack: '5' }],
  keep: { 5: '>=2.4' },
});
