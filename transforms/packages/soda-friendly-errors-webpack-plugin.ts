import { definePackage } from '#kit';

export default definePackage('@soda/friendly-errors-webpack-plugin', {
  releases: [{ version: '1.8.1', node: '8' }],
  keep: { 5: '*' },
});
