import { definePackage } from '#kit';

export default definePackage('istanbul-instrumenter-loader', {
  retired: 'Use babel-plugin-istanbul.',
});
