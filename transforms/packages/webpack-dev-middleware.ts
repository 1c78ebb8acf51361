import { definePackage } from '#kit';

export default definePackage('webpack-dev-middleware', {
  // Later majors reject options that a project's own server passes, and that code is not rewritten.
  releases: [
    { version: '3.7.3', webpack: '>=4', node: '6' },
    { version: '1.12.2', webpack: '<4' },
  ],
  keep: { 2: '>=1.10', 3: '>=1.11', 4: '>=3', 5: '>=3.7.3' },
});
