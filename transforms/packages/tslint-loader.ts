import { definePackage } from '#kit';

export default definePackage('tslint-loader', {
  unmaintained: 'Use ESLint with typescript-eslint.',
});
