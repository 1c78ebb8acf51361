import { definePackage } from '#kit';
import { html } from './native.js';
import { htmlPlugin } from './options.js';
import { templateRequests } from './template-requests.js';

export default definePackage('html-webpack-plugin', {
  releases: [
    { version: '5.6.8', webpack: '^5.20', node: '10.13' },
    { version: '4.5.2', webpack: '5', node: '6.9' },
    { version: '3.2.0', webpack: '4', node: '6.9' },
    { version: '2.30.1', webpack: '<4' },
  ],
  keep: { 2: '>=2.28', 3: '>=2.29', 4: '>=3' },
  refuses: { '@rspack/core': '>=5.6 <5.6.8' },
  // `rs-html` moves it to a release that does.
  rspack: { worksFrom: '0' },
  changes: [htmlPlugin, templateRequests],
  native: [html],
});
