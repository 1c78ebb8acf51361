import { definePackage } from '#kit';

export default definePackage('typedoc-webpack-plugin', {
  retired: 'Run typedoc from a script.',
});
