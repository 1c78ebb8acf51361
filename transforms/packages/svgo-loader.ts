import { definePackage } from '#kit';

export default definePackage('svgo-loader', {
  releases: [{ version: '2.2.2', webpack: '5', needs: { svgo: '1' } }],
  keep: { 5: '>=2' },
});
