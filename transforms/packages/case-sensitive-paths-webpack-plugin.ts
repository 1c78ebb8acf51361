import { definePackage } from '#kit';

export default definePackage('case-sensitive-paths-webpack-plugin', {
  releases: [{ version: '2.4.0', webpack: '>=4' }],
  keep: { 4: '>=2.1.2', 5: '>=2.3' },
  rspack: { worksFrom: '2.4' },
});
