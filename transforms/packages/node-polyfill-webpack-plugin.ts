import { definePackage } from '#kit';

export default definePackage('node-polyfill-webpack-plugin', {
  releases: [{ version: '4.1.0', webpack: '5', node: '14' }],
  keep: { 5: '*' },
  rspack: { worksFrom: '4' },
});
