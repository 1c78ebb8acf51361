import { definePackage } from '#kit';
import { htmlLoaderOptions } from './options.js';
import { pageImports, pageUrls } from './urls.js';

export default definePackage('html-loader', {
  releases: [
    { version: '5.1.0', webpack: '5', node: '18.12' },
    { version: '4.2.0', webpack: '5', node: '14.15' },
    { version: '3.1.2', webpack: '5', node: '12.13' },
    { version: '2.1.2', webpack: '5', node: '10.13' },
    { version: '0.5.5', webpack: '<5' },
  ],
  options: [{ of: 'loader', since: 2, keys: 'preprocessor postprocessor sources minimize esModule' }],
  esModuleSince: 2,
  changes: [htmlLoaderOptions, pageUrls, pageImports],
});
