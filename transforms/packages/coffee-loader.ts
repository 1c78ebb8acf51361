import { definePackage } from '#kit';

export default definePackage('coffee-loader', {
  releases: [{ version: '0.9.0', webpack: '5' }],
  knownThrough: 5,
  keep: { 5: '*' },
});
