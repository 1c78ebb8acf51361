import { definePackage } from '#kit';
import { copyGlobOptions } from './glob-options.js';
import { copy } from './native.js';
import { copyPlugin } from './signature.js';

export default definePackage('copy-webpack-plugin', {
  releases: [
    { version: '14.0.0', webpack: '^5.1', node: '20.9' },
    { version: '13.0.0', webpack: '^5.1', node: '18.12' },
    { version: '11.0.0', webpack: '^5.1', node: '14.15' },
    { version: '9.1.0', webpack: '^5.1', node: '12.13' },
    { version: '8.1.1', webpack: '^5.1', node: '10.13' },
    { version: '4.6.0', webpack: '<5' },
  ],
  keep: { 4: '>=4.5' },
  options: [
    { of: 'plugin', since: 6, keys: 'patterns options' },
    {
      of: 'plugin',
      under: 'patterns',
      since: 7,
      keys: 'from to context globOptions filter transformAll toType force priority info transform noErrorOnMissing',
    },
  ],
  rspack: { builtIn: true },
  changes: [copyPlugin, copyGlobOptions],
  native: [copy],
});
