import { definePackage } from '#kit';

export default definePackage('handlebars-loader', {
  releases: [{ version: '1.7.3', webpack: '>=4' }],
  keep: { 5: '>=1.7' },
});
