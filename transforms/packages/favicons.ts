import { definePackage } from '#kit';

export default definePackage('favicons', {
  releases: [{ version: '6.2.2' }],
  forPeers: ['7.2.0'],
  keep: { 5: '*' },
});
