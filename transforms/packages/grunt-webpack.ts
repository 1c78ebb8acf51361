import { definePackage } from '#kit';

export default definePackage('grunt-webpack', {
  releases: [{ version: '4.0.3', webpack: '5', node: '10.13' }],
  keep: { 5: '>=4.0.3' },
});
