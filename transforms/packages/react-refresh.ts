import { definePackage } from '#kit';

export default definePackage('react-refresh', {
  releases: [{ version: '0.14.2' }],
  forPeers: ['0.14.2'],
  keep: { 5: '*' },
});
