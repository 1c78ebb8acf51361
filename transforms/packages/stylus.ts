import { definePackage } from '#kit';

export default definePackage('stylus', {
  releases: [{ version: '0.54.8' }],
  keep: { 5: '*' },
});
