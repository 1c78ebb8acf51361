import { definePackage, URLS_THROUGH_LOADERS } from '#kit';
import { htmlLoaderOptions } from './options.js';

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
  changes: [
    htmlLoaderOptions,
    {
      in: 2,
      id: 'html-loader-urls',
      description: "Keeps a page's images going through file-loader and url-loader on webpack 5.",
      // Once `esModule` has been set for other reasons.
      stage: 'beyond',
      defaults: [
        { ...URLS_THROUGH_LOADERS, why: "a page would link file-loader's or url-loader's code, in place of the image" },
      ],
    },
  ],
});
