import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { app, NEW } from '../review/apps.js';
import { CLEAN_ENV, createProject, REPOSITORY, type TestProject } from './cli.js';

/** The sources as a fresh clone has them. Packing the checkout itself would rebuild dist/ under other tests. */
export function cleanCopy(): TestProject {
  const copy = createProject();
  for (const name of fs.readdirSync(REPOSITORY)) {
    if (['.git', 'node_modules', 'dist', 'test', '__testfixtures__'].includes(name)) continue;
    fs.cpSync(path.join(REPOSITORY, name), copy.path(name), { recursive: true });
  }
  return copy;
}

export function packTarball(): string {
  const copy = cleanCopy();
  fs.symlinkSync(path.join(REPOSITORY, 'node_modules'), copy.path('node_modules'), 'junction');
  execFileSync('npm', ['pack', '--silent'], { cwd: copy.root, env: CLEAN_ENV });
  return copy.path(fs.readdirSync(copy.root).find((name) => name.endsWith('.tgz'))!);
}

const CONSUMER = `import { defineCodemod, openProject } from 'webpack-codemod';
import { firstRule } from 'webpack-codemod/runtime';
import transform from 'webpack-codemod/jscodeshift';

export default defineCodemod((config) => void firstRule(config, { file: 'a.css' }));
export const jscodeshift: Function = transform;
// @ts-expect-error A type that had decayed to any would let this pass.
openProject(5);
`;

/** In a folder that has the package in node_modules: the main job, `import`, `require` and the types. */
export function expectWorkingInstall(user: TestProject) {
  const node = (...args: string[]) =>
    spawnSync(process.execPath, args, { cwd: user.root, env: CLEAN_ENV, encoding: 'utf8' });
  user.write({ ...app('site'), 'consumer.mts': CONSUMER });

  expect(node('node_modules/webpack-codemod/bin/webpack-codemod.js', 'migrate', 'site')).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(user.read('site/webpack.config.js')).toBe(NEW);

  const loads = `const entries = ['webpack-codemod', 'webpack-codemod/runtime', 'webpack-codemod/jscodeshift'];
    Promise.all(entries.map((name) => (require(name), import(name)))).then(([main]) => console.log(typeof main.defineCodemod));`;
  expect(node('-e', loads)).toMatchObject({ status: 0, stdout: 'function\n' });

  const tsc = path.join(REPOSITORY, 'node_modules/typescript/bin/tsc');
  expect(
    node(tsc, '--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2023', '--types', 'node', 'consumer.mts'),
  ).toMatchObject({
    status: 0,
    stdout: '',
  });
}
