import { definePackage } from '#kit';

export default definePackage('webpack-chunk-hash', {
  retired: 'Use `[contenthash]` in file names.',
  needless: "webpack 5's own hashes change only with a chunk's content",
});
