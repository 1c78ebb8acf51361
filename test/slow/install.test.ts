import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { CLEAN_ENV, createProject } from '../support/cli.js';
import { cleanCopy, expectWorkingInstall, packTarball } from '../support/package.js';

function gitUrl() {
  const copy = cleanCopy();
  copy.commit();
  return `git+${pathToFileURL(copy.root)}`;
}

it.each([
  ['a tarball', packTarball],
  ['a git URL', gitUrl],
])('installs from %s', (_, source) => {
  const user = createProject({ 'package.json': { private: true } });
  const options = { cwd: user.root, env: CLEAN_ENV, encoding: 'utf8' } as const;
  execFileSync('npm', ['install', '--no-audit', '--no-fund', '--engine-strict', source()], options);
  expect(execFileSync(user.path('node_modules/.bin/webpack-codemod'), ['list'], options)).toContain('asset-file');
  expectWorkingInstall(user);
});
