import { definePackage } from '#kit';

export default definePackage('webpack-validator', {
  retired: 'Remove it: webpack 5 does the same by itself.',
});
