import { definePackage } from '#kit';

export default definePackage('@svgr/webpack', {
  releases: [{ version: '4.3.3', webpack: '5', node: '8' }],
  keep: { 5: '*' },
});
