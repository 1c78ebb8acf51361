import { definePackage } from '#kit';

export default definePackage('css-minimizer-webpack-plugin', {
  releases: [
    { version: '8.0.0', webpack: '5', node: '20.9' },
    { version: '7.0.2', webpack: '5', node: '18.12' },
    { version: '5.0.1', webpack: '5', node: '14.15' },
    { version: '3.4.1', webpack: '5', node: '12.13' },
    { version: '1.3.0', webpack: '>=4', node: '10.13' },
  ],
  options: [{ of: 'plugin', since: 2, keys: 'test include exclude minimizerOptions parallel warningsFilter minify' }],
  rspack: { worksFrom: '3' },
});
