import { definePackage } from '#kit';
import { typescript } from './native.js';

export default definePackage('ts-loader', {
  releases: [
    { version: '9.6.2', webpack: '5', node: '12', fits: { typescript: '>=3.6.3' } },
    { version: '8.4.0', webpack: '5', node: '10', fits: { typescript: '>=3.6.3' } },
    { version: '5.4.5', webpack: '4', node: '6.11.5' },
    { version: '3.5.0', webpack: '<4' },
  ],
  keep: { 2: '>=1', 3: '>=2', 4: '>=4', 5: '>=8.0.11' },
  rspack: { loadsWebpack: true },
  native: [typescript],
});
