import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => {
  // Slow tests install from the registry.
  const slow = mode === 'slow';
  // Some tests build with real webpack or start the command line.
  const timeout = slow ? 900_000 : 120_000;
  return {
    test: {
      include: [slow ? 'test/slow/**/*.test.ts' : 'test/**/*.test.ts'],
      exclude: slow ? [] : ['test/slow/**'],
      globalSetup: 'test/support/build.ts',
      testTimeout: timeout,
      hookTimeout: timeout,
    },
  };
});
