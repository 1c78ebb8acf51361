import { definePackage } from '#kit';

export default definePackage('eslint-import-resolver-webpack', {
  releases: [{ version: '0.13.10', webpack: '5', node: '6' }],
  keep: { 5: '>=0.13' },
});
