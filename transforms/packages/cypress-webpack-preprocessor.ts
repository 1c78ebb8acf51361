import { definePackage } from '#kit';

export default definePackage('@cypress/webpack-preprocessor', {
  releases: [{ version: '5.17.1', webpack: '5', fits: { 'babel-loader': '8 || 9' } }],
  keep: { 5: '>=5.9.1' },
});
