import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { BIN, CLEAN_ENV, createProject, type Files } from '../support/cli.js';
import { linkPackages, offline } from '../support/verify.js';

const BUILD =
  "const b = require('webpack'); b(require('./webpack.config.js'), (e, s) => { if (e || s.hasErrors()) process.exit(1); });";

/** Commits the old files, and lays the new ones over them. */
function revised(old: Files, now: Files, packages = ['webpack=webpack4']) {
  const project = createProject({
    '.gitignore': 'node_modules\n',
    'package.json': { scripts: { build: 'node build.js' } },
    'build.js': BUILD,
    ...old,
  });
  project.commit();
  project.write(now);
  linkPackages(project, packages);
  return { project, verify: (...args: string[]) => project.run(['verify', ...args], { env: offline(project) }) };
}

describe.skipIf(process.platform === 'win32')('verify', () => {
  test('tells of other exports and another import, on a webpack that needs MD4, and leaves all as it is', () => {
    const elsewhere = createProject({ 'kept.txt': '' });
    const config = (more: string) => `const fs = require('fs');
fs.writeFileSync(${JSON.stringify(elsewhere.path('kept.txt'))}, 'lost');
fs.appendFileSync('node_modules/kit/index.js', '// patched');
require('crypto').createHash('md4');
module.exports = { mode: 'none', target: 'node', watch: true, output: { path: ${JSON.stringify(elsewhere.path('www'))}, libraryTarget: 'commonjs2' }, ${more} };`;
    const { project, verify } = revised(
      {
        'package.json': { scripts: { build: 'node build.js && npm run deploy', deploy: 'exit 1' } },
        'webpack.config.js': config(''),
        'src/index.js': "export * from './sums';",
        'src/sums.js': 'export const add = () => 1;',
        'src/other.js': 'export const plus = () => 1;',
        'node_modules/kit/index.js': '',
      },
      { 'webpack.config.js': config("resolve: { alias: { './sums': './other' } }") },
    );
    const before = project.git(['status', '--porcelain', '--ignored']);
    const { status, stdout } = verify('--json', '--report', elsewhere.path('report.md'));
    expect(JSON.parse(stdout).packages[0].comparison).toMatchObject({
      status: 'different',
      builds: [
        {
          script: 'build',
          configs: ['webpack.config.js'],
          differences: [
            { kind: 'import-moved', file: 'src/index.js', before: 'src/sums.js', after: 'src/other.js' },
            { kind: 'exports', before: 'add (function)', after: 'plus (function)' },
          ],
          notCompared: [],
          notes: ['The `deploy` script was not run, since it publishes or deploys.'],
        },
      ],
    });
    expect([
      status,
      project.git(['status', '--porcelain', '--ignored']),
      project.read('node_modules/kit/index.js'),
    ]).toEqual([1, before, '']);
    expect(elsewhere.snapshot()).toEqual({
      'kept.txt': '',
      'report.md': expect.stringContaining('  - Now: `plus (function)`'),
    });
  });

  test("watches Rspack's command, and without a browser does not say that the page is as before", () => {
    const { verify } = revised(
      {
        'package.json': { scripts: { build: 'rspack build' } },
        'rspack.config.js': 'module.exports = { amd: {} };',
        'src/index.js': "require('./legacy');",
        'src/legacy.js': "define(['./word'], function () {});",
        'src/word.js': 'window.word = 1;',
      },
      { 'rspack.config.js': 'module.exports = {};' },
      ['@rspack', '.bin'],
    );
    const { status, stdout } = verify('--against', 'HEAD');
    expect(stdout).toMatch(/`src\/word.js` is no longer bundled[^]*Not compared: pages, since no Chrome/);
    expect(status).toBe(1);
  });

  test('checks the new build alone when the old one fails', () => {
    const { verify } = revised({ 'build.js': "throw new Error('no key');" }, { 'build.js': '' }, []);
    const { status, stdout } = verify();
    expect(stdout).toMatch(/checked alone[^]*the old build failed: .*no key/);
    expect([status, stdout.includes('as before')]).toEqual([0, false]);
  });

  test('ends a build at the time limit', () => {
    const project = createProject({ 'package.json': { scripts: { build: 'sleep 100' } } });
    expect(project.run(['verify', '--time-limit', '0.2'])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('did not end within 0.2 s'),
    });
  });

  test('ends the build and removes the copies when it is stopped', async () => {
    const temporary = createProject();
    const project = createProject({ 'package.json': { scripts: { build: 'echo $$ > $MARK; exec sleep 100' } } });
    const env = { ...CLEAN_ENV, TMPDIR: temporary.root, MARK: project.path('pid') };
    const child = spawn(process.execPath, [BIN, 'verify'], { cwd: project.root, env });
    const pid = await vi.waitFor(() => Number(/\d+/.exec(project.read('pid'))![0]), 60_000);
    child.kill('SIGTERM');
    await once(child, 'exit');
    expect(fs.readdirSync(temporary.root)).toEqual([]);
    await vi.waitFor(() => expect(() => process.kill(pid, 0)).toThrow(), 10_000);
  });

  test.each([
    [['--against', 'nowhere'], 'nowhere is not a commit'],
    [['--script', 'bulid'], 'has no `bulid` script'],
    [['--script', 'deploy'], 'publishes or deploys'],
  ])('refuses %j', (args, message) => {
    const { verify } = revised(
      { 'package.json': { scripts: { build: 'webpack', deploy: '' } }, 'webpack.config.js': 'module.exports = {};' },
      {},
      [],
    );
    expect(verify(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});
