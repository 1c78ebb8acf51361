import { definePackage } from '#kit';
import { babelOptions } from './babel-options.js';

export default definePackage('babel-loader', {
  releases: [
    {
      version: '10.1.1',
      webpack: '^5.61',
      node: '18.20',
      fits: { '@babel/core': '>=7.12' },
      needs: { '@babel/core': '>=7' },
    },
    {
      version: '9.2.1',
      webpack: '5',
      node: '14.15',
      fits: { '@babel/core': '>=7.12' },
      needs: { '@babel/core': '>=7' },
    },
    { version: '8.4.1', webpack: '5', node: '8.9', needs: { '@babel/core': '>=7' } },
    { version: '7.1.5', webpack: '<5', node: '4', lifts: { 'babel-core': '>=6' } },
  ],
  // Before 8.2.4 its cache hashes with MD4, which Node 17 dropped.
  keep: { 2: '>=6.2.10', 3: '>=7.1', 4: '>=7.1.3', 5: '>=8.2.4' },
  loadedBy: ['@cypress/webpack-preprocessor', '@storybook/react', '@storybook/vue'],
  changes: [babelOptions],
});
