import { definePackage } from '#kit';

export default definePackage('sass', {
  releases: [
    { version: '1.109.0', node: '20.19' },
    { version: '1.89.1', node: '14' },
    { version: '1.57.1', node: '12' },
    { version: '1.49.0', node: '8.9' },
  ],
  keep: { 5: '*' },
});
