import { definePackage } from '#kit';

export default definePackage('webpack-stream', {
  releases: [{ version: '7.0.0', webpack: '5', node: '10' }],
  keep: { 5: '>=7' },
});
