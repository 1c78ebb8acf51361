import { definePackage } from '#kit';

export default definePackage('webpack-cleanup-plugin', {
  retired: 'Use `output.clean`.',
});
