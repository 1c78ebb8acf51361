import { definePackage } from '#kit';

export default definePackage('svgo', {
  releases: [{ version: '1.3.2' }],
  keep: { 5: '*' },
});
