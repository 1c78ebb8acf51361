import { definePackage, keptCommonJs } from '#kit';

export default definePackage('raw-loader', {
  releases: [
    { version: '4.0.2', webpack: '5', node: '10.13' },
    { version: '0.5.1', webpack: '<5' },
  ],
  esModuleSince: 2,
  changes: [keptCommonJs('raw-loader', 2)],
});
