import { definePackage } from '#kit';

export default definePackage('v8-lazy-parse-webpack-plugin', {
  retired: 'Remove it.',
  needless: 'it only tuned how old browsers parse the bundle',
});
