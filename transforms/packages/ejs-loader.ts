import { definePackage } from '#kit';

export default definePackage('ejs-loader', {
  releases: [{ version: '0.3.7', webpack: '>=4' }],
  keep: { 5: '>=0.3.2' },
});
