import { definePackage, exportedByName } from '#kit';

export default definePackage('git-revision-webpack-plugin', {
  releases: [{ version: '3.0.6', webpack: '>=4' }],
  knownThrough: 5,
  keep: { 5: '>=3.0.6' },
  changes: [exportedByName('git-revision-webpack-plugin', 5, 'git-revision-import', 'GitRevisionPlugin')],
});
