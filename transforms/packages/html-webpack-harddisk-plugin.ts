import { definePackage } from '#kit';

export default definePackage('html-webpack-harddisk-plugin', {
  releases: [{ version: '2.0.0', webpack: '^5.20', node: '10.13' }],
  keep: { 5: '>=2' },
});
