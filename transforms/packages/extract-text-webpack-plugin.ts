import { definePackage } from '#kit';

export default definePackage('extract-text-webpack-plugin', {
  releases: [
    { version: '3.0.2', webpack: '3' },
    { version: '2.1.2', webpack: '2' },
  ],
  keep: { 2: '2', 3: '3' },
  retired: 'Use mini-css-extract-plugin.',
});
