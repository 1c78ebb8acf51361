import { definePackage } from '#kit';

export default definePackage('name-all-modules-plugin', {
  retired: 'Remove it: webpack 5 does the same by itself.',
  needless: 'webpack 5 gives every module a stable id',
});
