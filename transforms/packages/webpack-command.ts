import { definePackage } from '#kit';

export default definePackage('webpack-command', {
  retired: 'Use webpack-cli.',
  rspack: { unneeded: true },
});
