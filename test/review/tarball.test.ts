import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { createProject, REPOSITORY } from '../support/cli.js';
import { expectWorkingInstall, packTarball } from '../support/package.js';

// The declared dependencies are linked, so this needs no registry. test/slow/ really installs them.
it('works from its tarball, with only the dependencies that it declares', { timeout: 300_000 }, () => {
  const user = createProject();
  const installed = user.path('node_modules/webpack-codemod');
  fs.mkdirSync(installed, { recursive: true });
  execFileSync('tar', ['xzf', packTarball(), '--strip-components=1', '-C', installed]);
  // Bytecode fits only the Node that made it.
  expect(fs.readdirSync(path.join(installed, 'dist')).filter((name) => name.endsWith('.bin'))).toEqual([]);
  const { dependencies } = JSON.parse(user.read('node_modules/webpack-codemod/package.json'));
  // webpack brings @types/node.
  for (const name of new Set([...Object.keys(dependencies), '@types/node'])) {
    fs.mkdirSync(path.dirname(user.path(`node_modules/${name}`)), { recursive: true });
    fs.symlinkSync(path.join(REPOSITORY, 'node_modules', name), user.path(`node_modules/${name}`), 'junction');
  }
  expectWorkingInstall(user);
});
