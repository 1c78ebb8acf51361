import { definePackage } from '#kit';

export default definePackage('node-loader', {
  releases: [{ version: '1.0.3', webpack: '5', node: '10.13' }],
  knownThrough: 2,
  keep: { 5: '*' },
});
