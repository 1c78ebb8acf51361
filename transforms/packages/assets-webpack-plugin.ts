import { definePackage } from '#kit';

export default definePackage('assets-webpack-plugin', {
  releases: [{ version: '7.1.1', webpack: '5', node: '10' }],
  keep: { 5: '>=7' },
  rspack: { worksFrom: '7' },
});
