import { definePackage } from '#kit';

export default definePackage('webpack-stats-plugin', {
  releases: [{ version: '1.1.3', webpack: '5' }],
  keep: { 5: '>=1' },
  rspack: { worksFrom: '1' },
});
