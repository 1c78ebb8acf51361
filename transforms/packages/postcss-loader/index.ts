import { definePackage } from '#kit';
import { configFunction } from './config-file.js';
import { postcssOptions } from './options.js';

export default definePackage('postcss-loader', {
  releases: [
    { version: '8.2.2', webpack: '5', node: '18.12', needs: { postcss: '>=7' }, lifts: { autoprefixer: '>=9.6' } },
    { version: '7.3.4', webpack: '5', node: '14.15', needs: { postcss: '>=7' }, lifts: { autoprefixer: '>=9.6' } },
    { version: '6.2.1', webpack: '5', node: '12.13', needs: { postcss: '>=7' }, lifts: { autoprefixer: '>=9.6' } },
    { version: '4.3.0', webpack: '5', node: '10.13', needs: { postcss: '>=7' }, lifts: { autoprefixer: '>=9.6' } },
    { version: '3.0.0', webpack: '4', node: '6' },
    { version: '2.1.6', webpack: '<4' },
  ],
  keep: { 2: '>=1', 3: '>=1', 4: '>=2.1.1' },
  refuses: { '@rspack/core': '>=8.1 <8.2.1' },
  options: [{ of: 'loader', since: 4, keys: 'postcssOptions execute sourceMap implementation' }],
  changes: [postcssOptions, configFunction],
});
