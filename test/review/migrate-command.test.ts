import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { BIN, CLEAN_ENV, createProject, REPOSITORY } from '../support/cli.js';
import { app, manifest, NEW, OLD } from './apps.js';

const UNKNOWN_KEY = OLD.replace('};', '  sparkle: true,\n};');

describe('migrate', () => {
  it('writes, says how to install, and has nothing to do the second time', () => {
    const project = createProject({ ...app(), 'pnpm-lock.yaml': '' });
    const first = project.run(['migrate']);
    expect(first).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining('`pnpm install`') });
    expect(project.read('webpack.config.js')).toBe(NEW);
    expect(project.run(['migrate', '--check'])).toMatchObject({ status: 0, stdout: 'Nothing to change.\n' });
  });

  it('prints with --dry-run a diff that gives the same files', () => {
    const files = { ...app('my app'), ...app('crlf', OLD.trim().replaceAll('\n', '\r\n')) };
    const [written, patched] = [createProject(files), createProject(files)];
    written.run(['migrate']);
    const before = patched.snapshot();
    const { bytes, stdout, stderr } = patched.run(['migrate', '--dry-run'], { env: { FORCE_COLOR: '1' } });
    expect(patched.snapshot()).toEqual(before);
    expect(stdout).toMatch(/^diff --git /);
    expect(stderr).toContain('Would change 4 files');
    patched.git(['apply'], { input: bytes });
    expect(patched.snapshot()).toEqual(written.snapshot());
  });

  it('exits 1 with --check, and annotates from the top of the repository', () => {
    const project = createProject(app('web'));
    project.commit();
    const { status, stdout } = project.run(['migrate', '--check', '--format', 'github'], { cwd: 'web' });
    expect(status).toBe(1);
    expect(stdout).toMatch(/^::warning file=web\/webpack.config.js,line=4,/m);
    expect(project.git(['status', '--porcelain'])).toBe('');
  });

  it('exits 3 for a manual item, which the report lists as a task', () => {
    const project = createProject(app('.', UNKNOWN_KEY));
    const { status, stdout } = project.run(['migrate', '--report', 'pr.md']);
    expect(status).toBe(3);
    expect(stdout).toMatch(/1 manual item:\n {2}webpack.config.js:6/);
    expect(project.read('pr.md')).toMatch(/^- \[ \] `webpack.config.js:6`: .*sparkle/m);
  });

  it('migrates a JSON config that a script names, and reports one in another language', () => {
    const scripts = { a: 'webpack --config a.json', b: 'webpack --config b.coffee' };
    const json = '{ "mode": "none", "devtool": "cheap-eval-source-map" }';
    const project = createProject({ 'package.json': { ...manifest(), scripts }, 'a.json': json, 'b.coffee': '' });
    const { status, stdout } = project.run(['migrate']);
    expect(project.read('a.json')).toBe(json.replace('cheap-eval', 'eval-cheap'));
    expect(status).toBe(3);
    expect(stdout).toMatch(/1 manual item:\n.*\n.*`b\.coffee`, which is in a language/);
  });

  it('prints one JSON document', () => {
    const { stdout, stderr } = createProject(app()).run(['migrate', '--json', '--dry-run']);
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toMatchObject({
      written: false,
      files: [{ file: 'package.json' }, { file: 'webpack.config.js', status: 'modified', added: 1, removed: 1 }],
      diff: expect.stringContaining("+    rules: [{ test: /\\.txt$/, use: ['./upper-loader.js'] }],"),
      packages: [{ root: '.', from: 4, to: 5, install: { command: 'npm install', folder: '.' } }],
    });
  });

  it('keeps its exit code when the reader of its output has left', async () => {
    const child = spawn(process.execPath, [BIN, 'migrate', '--check'], {
      cwd: createProject(app()).root,
      env: CLEAN_ENV,
    });
    child.stdout.destroy();
    const [[status], stderr] = await Promise.all([once(child, 'close'), child.stderr.toArray()]);
    expect([status, stderr]).toEqual([1, []]);
  });

  it.runIf(fs.existsSync('/dev/full'))('exits 2 when the diff cannot be written', () => {
    const full = fs.openSync('/dev/full', 'w');
    const { status, stderr } = spawnSync(process.execPath, [BIN, 'migrate', '--dry-run'], {
      cwd: createProject(app()).root,
      env: CLEAN_ENV,
      stdio: ['ignore', full, 'pipe'],
    });
    fs.closeSync(full);
    expect(status).toBe(2);
    expect(String(stderr).match(/^error .*/gm)).toEqual(['error Cannot write the output (ENOSPC).']);
  });

  it('points at the fault in package.json', () => {
    const project = createProject({ ...app(), 'package.json': '{\n  "name":\n}\n' });
    expect(project.run(['migrate']).stderr).toContain('package.json:3:1: ');
  });

  it('migrates the bundled example with nothing left to do', () => {
    const project = createProject();
    fs.cpSync(path.join(REPOSITORY, 'examples/webpack-4-app'), project.root, { recursive: true });
    expect(project.run(['migrate', '--dry-run'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("type: 'asset'"),
    });
  });
});

describe('bad usage', () => {
  it.each([
    [['--to', '6'], 'Use one of 2, 3, 4, 5, rspack'],
    [['--from', '5', '--to', '4'], 'back to 4'],
    [['--only', 'no-such-thing'], 'no transform `no-such-thing`'],
    [['--dryrun'], 'Did you mean --dry-run'],
    [['--interactive'], 'needs a terminal'],
    [['--report', 'nowhere/pr.md'], 'Cannot write the report'],
    [['--report', 'webpack.config.js'], 'would overwrite'],
    [['--report', '-'], 'needs the name of a file'],
    [['--config', 'package.json'], 'not a JavaScript or TypeScript config'],
    [['--ignore', 'webpack.*'], 'Found no webpack config'],
  ])('%j exits 2 and writes nothing', (args, message) => {
    const project = createProject(app());
    const before = project.snapshot();
    expect(project.run(['migrate', ...args])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
    expect(project.snapshot()).toEqual(before);
  });

  it('is a JSON document with --json', () => {
    const { status, stdout } = createProject().run(['migrate', '--json', '--to', '9']);
    expect([status, JSON.parse(stdout).error.message]).toEqual([2, expect.stringContaining('--to')]);
  });
});

describe('the git guard', () => {
  it.each(['modified', 'staged', 'untracked'])('refuses a file that is %s, until --force', (state) => {
    const project = createProject(state === 'untracked' ? { 'package.json': manifest() } : app('.', ''));
    project.commit();
    project.write({ 'webpack.config.js': OLD });
    if (state === 'staged') project.git(['add', '.']);
    const before = project.snapshot();
    expect(project.run(['migrate'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('webpack.config.js has uncommitted'),
    });
    expect(project.snapshot()).toEqual(before);
    expect(project.run(['migrate', '--force']).status).toBe(0);
    expect(project.read('webpack.config.js')).toBe(NEW);
  });

  it.each(['--assume-unchanged', '--skip-worktree'])('sees a change that %s hides from git status', (flag) => {
    const project = createProject({ ...app('a'), ...app('b') });
    project.commit();
    project.git(['update-index', flag, 'a/webpack.config.js', 'b/webpack.config.js']);
    project.write({ 'a/webpack.config.js': `${OLD}// Mine\n` });
    expect(project.run(['migrate']).status).toBe(2);
    expect([project.read('a/webpack.config.js'), project.read('b/webpack.config.js')]).toEqual([
      `${OLD}// Mine\n`,
      NEW,
    ]);
  });

  it('works inside a git hook', () => {
    const project = createProject(app('a'));
    project.commit();
    project.write({ 'a/webpack.config.js': `${OLD}// Mine\n` });
    const { stderr } = project.run(['migrate'], { cwd: 'a', env: { GIT_DIR: '../.git' } });
    expect(stderr).toContain('has uncommitted changes');
  });

  it('minds only the files that it would rewrite', () => {
    const project = createProject(app());
    project.commit();
    project.write({ 'notes.txt': 'draft' });
    expect([project.run(['migrate']).status, project.run(['migrate']).status]).toEqual([0, 0]);
  });
});

describe('several packages', () => {
  it('leaves an unreadable one whole and does the others', () => {
    const project = createProject({
      ...app('a', 'module.exports = {\n  entry: ,\n};\n'),
      ...app('b'),
      ...app('c'),
      'c/package.json': '{',
    });
    const { status, stderr } = project.run(['migrate']);
    expect(status).toBe(2);
    expect(stderr).toMatch(/a\/webpack.config.js:2:10: Syntax error[^]*> 2 \| {3}entry: ,[^]*c\/package.json:1/);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(JSON.parse(project.read('a/package.json'))).toEqual(manifest());
    expect([project.read('b/webpack.config.js'), project.read('c/webpack.config.js')]).toEqual([NEW, OLD]);
  });

  it('starts each from its own version, and edits a shared file once', () => {
    const importer = "module.exports = require('../base.js');\n";
    const files = {
      'base.js': OLD,
      ...app('a', importer),
      ...app('b', importer),
      ...app('c', NEW),
      'c/package.json': manifest('^5.90.0'),
    };
    const project = createProject(files);
    const { files: changed, packages } = JSON.parse(project.run(['migrate', '--json']).stdout);
    expect(packages.map(({ from }) => from)).toEqual([4, 4, 5]);
    expect(changed.map(({ file }) => file).sort()).toEqual(['a/package.json', 'b/package.json', 'base.js']);
    expect(project.read('base.js')).toBe(NEW);
  });

  it('gives the same results when there are enough of them for several threads', () => {
    const folders = Array.from({ length: 64 }, (_, index) => `p${index + 10}`);
    const isBroken = (index: number) => index % 4 === 3;
    const project = createProject(
      Object.assign({}, ...folders.map((name, index) => app(name, isBroken(index) ? '\n(' : OLD))),
    );
    const { packages } = JSON.parse(project.run(['migrate', '--json']).stdout);
    expect(packages.map(({ root, error }) => [root, error?.line, project.read(`${root}/webpack.config.js`)])).toEqual(
      folders.map((name, index) => (isBroken(index) ? [name, 2, '\n('] : [name, undefined, NEW])),
    );
  });

  it('makes a manual item of a change outside the repository', () => {
    const project = createProject({ 'base.js': OLD, ...app('repo', "module.exports = require('../base.js');\n") });
    project.commit('repo');
    expect(project.run(['migrate', 'repo'])).toMatchObject({
      status: 3,
      stdout: expect.stringContaining('outside the repository'),
    });
    expect(project.read('base.js')).toBe(OLD);
  });

  it.each(['SIGINT', 'SIGTERM'])('finishes the package that it is writing on %s, and starts no other', (signal) => {
    const project = createProject({
      ...app('a'),
      ...app('b'),
      'interrupt.cjs': `const fs = require('fs'), { renameSync } = fs;
        fs.renameSync = (...args) => (renameSync(...args), process.kill(process.pid, '${signal}'));`,
    });
    const before = project.snapshot();
    const run = spawnSync(process.execPath, ['-r', './interrupt.cjs', BIN, 'migrate'], {
      cwd: project.root,
      env: CLEAN_ENV,
    });
    expect(run.signal).toBe(signal);
    expect(project.snapshot()).toEqual({
      ...before,
      'a/webpack.config.js': NEW,
      'a/package.json': expect.stringMatching(/"[~^]5\./),
    });
  });
});

describe('list', () => {
  it('prints a line for each id, and no id twice', () => {
    const project = createProject();
    const ids = JSON.parse(project.run(['list', '--json']).stdout).transforms.map(({ id }) => id);
    expect(ids).toContain('asset-file');
    expect(project.run(['list']).stdout.match(/(?<=^ *)\S+/gm)).toEqual([...new Set(ids)]);
  });

  it('agrees with docs/transforms.md, which `npm run docs` writes', () => {
    const { stdout } = spawnSync(process.execPath, ['scripts/transforms-page.mjs', '--stdout'], {
      cwd: REPOSITORY,
      encoding: 'utf8',
    });
    expect(fs.readFileSync(path.join(REPOSITORY, 'docs/transforms.md'), 'utf8')).toBe(stdout);
  });
});
