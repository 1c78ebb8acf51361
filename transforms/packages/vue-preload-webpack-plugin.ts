import { definePackage } from '#kit';

export default definePackage('@vue/preload-webpack-plugin', {
  releases: [{ version: '2.0.0', webpack: '^5.20', node: '6' }],
  keep: { 5: '>=2' },
});
