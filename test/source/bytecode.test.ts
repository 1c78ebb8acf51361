import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { CLEAN_ENV, createProject, REPOSITORY } from '../support/cli.js';

/** The real launcher, with a program of two lines. */
function installed() {
  const copy = createProject({
    'dist/program.cjs': "exports.main = () => console.log('one');\n",
  });
  for (const name of ['bin', 'dist/launch.cjs', 'dist/bytecode.cjs'])
    fs.cpSync(path.join(REPOSITORY, name), copy.path(name), { recursive: true });
  return {
    ...copy,
    start: () => spawnSync(process.execPath, [copy.path('bin/webpack-codemod.js')], { env: CLEAN_ENV }).output.join(''),
    kept: () =>
      fs.readdirSync(copy.path('dist')).flatMap((name) => (name.endsWith('.bin') ? copy.path(`dist/${name}`) : [])),
  };
}

it('keeps the bytecode of the first three runs, and then only reads it', () => {
  const { start, kept } = installed();
  expect(start()).toBe('one\n');
  expect(kept()).toHaveLength(1);
  start();
  start();
  const { ino } = fs.statSync(kept()[0]!);
  expect(start()).toBe('one\n');
  expect(kept().map((file) => fs.statSync(file).ino)).toEqual([ino]);
});

it('runs an edit that keeps the length of the script', () => {
  const { start, write, read } = installed();
  start();
  write({ 'dist/program.cjs': read('dist/program.cjs').replace('one', 'two') });
  expect(start()).toBe('two\n');
});

it('replaces bytecode that was cut short', () => {
  const { start, kept } = installed();
  start();
  const { size } = fs.statSync(kept()[0]!);
  fs.truncateSync(kept()[0]!, size - 100);
  expect(start()).toBe('one\n');
  expect(fs.statSync(kept()[0]!).size).toBe(size);
});
