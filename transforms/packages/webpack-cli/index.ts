import { definePackage } from '#kit';
import { moduleBind } from './moved-flags.js';
import { scripts } from './scripts.js';

export default definePackage('webpack-cli', {
  // npm refuses 7 beside other versions of the packages in `fits`, though it works without them.
  releases: [
    {
      version: '7.3.3',
      webpack: '^5.101',
      node: '20.9',
      fits: {
        'js-yaml': '4 || 5',
        json5: '^2.2.3',
        toml: '3 - 5',
        'webpack-bundle-analyzer': '4 || 5',
        'webpack-dev-server': '5 || 6',
      },
      strictNode: '22.15',
    },
    { version: '6.0.1', webpack: '^5.82', node: '18.12', fits: { 'webpack-dev-server': '>=5' } },
    { version: '5.1.4', webpack: '5', node: '14.15', fits: { 'webpack-dev-server': '>=4' } },
    { version: '4.10.0', webpack: '5', node: '10.13' },
    { version: '3.3.12', webpack: '4', node: '6.11.5' },
  ],
  keep: { 4: '>=3' },
  implicit: true,
  rspack: { unneeded: true },
  changes: [moduleBind, scripts],
});
