import { definePackage } from '#kit';

export default definePackage('uglifyjs-webpack-plugin', {
  releases: [{ version: '1.3.0', webpack: '<5' }],
  keep: { 4: '>=1.2' },
  retired: 'Use terser-webpack-plugin, or `optimization.minimize`.',
});
