import { definePackage } from '#kit';

export default definePackage('extract-css-chunks-webpack-plugin', {
  releases: [{ version: '4.10.0', webpack: '5', node: '6.9' }],
  keep: { 5: '>=4.10' },
  rspack: { unsupported: 'Use `rspack.CssExtractRspackPlugin`.' },
});
