import { definePackage } from '#kit';

export default definePackage('postcss', {
  releases: [{ version: '8.5.35', node: '10' }],
  keep: { 5: '*' },
});
