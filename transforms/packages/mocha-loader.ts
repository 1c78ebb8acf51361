import { definePackage } from '#kit';

export default definePackage('mocha-loader', {
  releases: [{ version: '5.1.5', webpack: '5', node: '10.13' }],
  keep: { 5: '>=5.1' },
});
