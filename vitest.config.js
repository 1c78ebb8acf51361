import os from 'node:os';
import path from 'node:path';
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
      // The records for `undo` stay out of the developer's own folder.
      env: { XDG_STATE_HOME: path.join(os.tmpdir(), 'webpack-codemod-test-state') },
      testTimeout: timeout,
      hookTimeout: timeout,
    },
  };
});
