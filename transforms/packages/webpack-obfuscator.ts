import { definePackage } from '#kit';

export default definePackage('webpack-obfuscator', {
  releases: [{ version: '3.6.1', webpack: '5', needs: { 'javascript-obfuscator': '>=4' } }],
  keep: { 5: '>=3' },
});
