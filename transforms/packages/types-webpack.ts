import { definePackage } from '#kit';

export default definePackage('@types/webpack', {
  releases: [{ version: '5.28.5', webpack: '5' }],
  keep: { 5: '>=5' },
  rspack: { unneeded: true },
});
