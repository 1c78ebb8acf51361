import { definePackage } from '#kit';

export default definePackage('mocha-webpack', {
  retired: 'Use instant-mocha.',
});
