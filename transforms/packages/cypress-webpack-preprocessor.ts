import { definePackage } from '#kit';

export default definePackage('@cypress/webpack-preprocessor', {
  releases: [{ version: '5.17.1', webpack: '5', lifts: { 'babel-loader': '8 || 9' } }],
  knownThrough: 8,
  // Earlier releases take only babel-loader 8.
  keep: { 5: '>=5.17' },
});
