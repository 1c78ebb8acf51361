import { definePackage } from '#kit';

export default definePackage('less', {
  releases: [
    { version: '4.9.1', node: '18' },
    { version: '4.2.2', node: '6' },
  ],
  keep: { 5: '*' },
});
