import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { CLEAN_ENV, REPOSITORY } from '../support/cli.js';

test('the newest releases have changed no default that is not recorded', () => {
  const { status, stderr } = spawnSync(process.execPath, ['scripts/defaults/compare.mjs', '--check'], {
    cwd: REPOSITORY,
    env: CLEAN_ENV,
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
});
