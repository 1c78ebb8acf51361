import { definePackage } from '#kit';
import { cssAssets } from './assets.js';
import { cssModules } from './modules.js';
import { css } from './native.js';
import { cssDeadOptions, cssRootUrl, cssUrlFilter } from './urls.js';

export default definePackage('css-loader', {
  releases: [
    { version: '7.1.5', webpack: '^5.27', node: '18.12' },
    { version: '6.11.0', webpack: '5', node: '12.13' },
    { version: '5.2.7', webpack: '5', node: '10.13' },
    { version: '0.28.11', webpack: '<5' },
  ],
  keep: { 2: '>=0.26.2', 3: '>=0.26.2', 4: '>=0.28' },
  refuses: { '@rspack/core': '>=6.10 <7.1.4' },
  options: [
    { of: 'loader', since: 4, keys: 'url import modules sourceMap importLoaders esModule exportType' },
    {
      of: 'loader',
      under: 'modules',
      since: 6,
      keys:
        'auto mode localIdentName localIdentContext localIdentHashSalt localIdentHashFunction ' +
        'localIdentHashDigest localIdentHashDigestLength hashStrategy localIdentRegExp getLocalIdent ' +
        'namedExport exportGlobals exportLocalsConvention exportOnlyLocals getJSON',
    },
  ],
  esModuleSince: 4,
  loadedBy: ['vue-loader', 'font-awesome-webpack', 'bootstrap-loader', 'bootstrap-sass-loader'],
  changes: [cssDeadOptions, cssModules, cssUrlFilter, cssRootUrl, cssAssets],
  native: [css],
});
