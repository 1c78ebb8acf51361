import { definePackage } from '#kit';

export default definePackage('favicons', {
  releases: [{ version: '6.2.2' }],
  keep: { 5: '*' },
});
