import { definePackage } from '#kit';

export default definePackage('babel-core', {
  releases: [{ version: '6.26.3' }],
  keep: { 5: '*' },
  loadedBy: ['babel-jest', 'babelify', 'gulp-babel', 'grunt-babel'],
});
