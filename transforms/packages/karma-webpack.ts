import { definePackage } from '#kit';

export default definePackage('karma-webpack', {
  releases: [
    { version: '5.0.1', webpack: '5', node: '18' },
    { version: '5.0.0', webpack: '5', node: '6' },
    { version: '4.0.2', webpack: '4', node: '8.9' },
    { version: '2.0.13', webpack: '<4' },
  ],
  keep: { 2: '>=2', 3: '>=2.0.4', 4: '>=3' },
});
