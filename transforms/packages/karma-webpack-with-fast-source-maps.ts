import { definePackage } from '#kit';

export default definePackage('karma-webpack-with-fast-source-maps', {
  retired: 'Use karma-webpack.',
});
