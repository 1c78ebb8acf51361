import { definePackage, keptCommonJs } from '#kit';

export default definePackage('url-loader', {
  releases: [
    { version: '4.1.1', webpack: '5', node: '10.13', lifts: { 'file-loader': '>=6' } },
    { version: '1.1.2', webpack: '3 || 4', node: '6.9' },
    { version: '0.6.2', webpack: '2' },
  ],
  keep: { 4: '>=1.0.1' },
  esModuleSince: 3,
  loadedBy: ['font-awesome-webpack', 'bootstrap-loader', 'bootstrap-webpack'],
  changes: [keptCommonJs('url-loader', 3)],
});
