import { definePackage, keptCommonJs } from '#kit';

export default definePackage('file-loader', {
  releases: [
    { version: '6.2.0', webpack: '5', node: '10.13' },
    { version: '1.1.11', webpack: '<5' },
  ],
  keep: { 4: '>=1.1.11' },
  esModuleSince: 5,
  loadedBy: ['url-loader', 'font-awesome-webpack', 'bootstrap-loader'],
  changes: [keptCommonJs('file-loader', 5)],
});
