import { definePackage } from '#kit';

export default definePackage('purifycss-webpack', {
  retired: 'Use purgecss-webpack-plugin.',
});
