import { definePackage } from '#kit';

export default definePackage('webpack-bundle-analyzer', {
  releases: [{ version: '4.10.2', webpack: '>=4', node: '10.13' }],
  knownThrough: 5,
  keep: { 4: '>=2.11', 5: '>=4' },
  rspack: { worksFrom: '4' },
});
