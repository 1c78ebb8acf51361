import { definePackage } from '#kit';
import { sassImplementation, sassLegacyApi, sassWarnings } from './later-majors.js';
import { sassOptions } from './options.js';

export default definePackage('sass-loader', {
  releases: [
    { version: '16.0.8', webpack: '5', node: '18.12', lifts: { sass: '>=1.45' } },
    { version: '13.3.3', webpack: '5', node: '14.15', lifts: { sass: '>=1.3' } },
    { version: '12.6.0', webpack: '5', node: '12.13', lifts: { sass: '>=1.3' } },
    { version: '10.5.2', webpack: '5', node: '10.13', lifts: { sass: '>=1.3' } },
    { version: '7.3.1', webpack: '3 || 4', node: '6.9' },
    { version: '6.0.7', webpack: '2' },
  ],
  knownThrough: 17,
  keep: { 2: '>=4.1', 3: '>=6.0.6', 4: '>=6.0.7' },
  refuses: { '@rspack/core': '>=14.1 <16.0.7' },
  options: [
    {
      of: 'loader',
      since: 9,
      keys: 'implementation api sassOptions additionalData sourceMap webpackImporter warnRuleAsWarning',
    },
  ],
  changes: [sassOptions, sassWarnings, sassImplementation, sassLegacyApi],
});
