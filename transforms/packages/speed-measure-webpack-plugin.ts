import { definePackage } from '#kit';

export default definePackage('speed-measure-webpack-plugin', {
  releases: [{ version: '1.5.0', webpack: '>=4', node: '6' }],
  keep: { 5: '>=1.4.2' },
  rspack: { unsupported: 'Remove it.' },
});
