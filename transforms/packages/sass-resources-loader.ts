import { definePackage } from '#kit';

export default definePackage('sass-resources-loader', {
  releases: [{ version: '2.2.5', webpack: '5' }],
  keep: { 5: '>=2.2' },
});
