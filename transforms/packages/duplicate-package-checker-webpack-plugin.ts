import { definePackage } from '#kit';

export default definePackage('duplicate-package-checker-webpack-plugin', {
  releases: [{ version: '3.0.0', webpack: '5' }],
  keep: { 5: '>=3' },
  rspack: { worksFrom: '3' },
});
