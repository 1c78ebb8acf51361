import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/slow/**'],
    // Some tests build with real webpack or start the command line.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
