import { definePackage } from '#kit';

export default definePackage('webpack-assets-manifest', {
  releases: [{ version: '5.2.1', webpack: '^5.2', node: '10.13' }],
  keep: { 5: '>=5' },
  rspack: { worksFrom: '5' },
});
