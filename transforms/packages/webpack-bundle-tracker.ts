import { definePackage } from '#kit';

export default definePackage('webpack-bundle-tracker', {
  releases: [{ version: '0.4.3', webpack: '>=4' }],
  keep: { 5: '>=0.4.3' },
  rspack: { worksFrom: '3' },
});
