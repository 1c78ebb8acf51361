import { definePackage } from '#kit';

export default definePackage('javascript-obfuscator', {
  releases: [{ version: '4.2.2', node: '18' }],
  keep: { 5: '*' },
});
