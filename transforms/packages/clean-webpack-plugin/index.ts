import { definePackage } from '#kit';
import { clean } from './native.js';
import { cleanPlugin } from './options.js';

export default definePackage('clean-webpack-plugin', {
  releases: [{ version: '4.0.0', webpack: '5', node: '10' }],
  keep: { 5: '>=3' },
  rspack: { worksFrom: '3' },
  changes: [cleanPlugin],
  native: [clean],
});
