import { definePackage } from '#kit';

export default definePackage('webpack-livereload-plugin', {
  releases: [{ version: '3.0.2', webpack: '5', node: '10.18' }],
  keep: { 5: '>=3' },
});
