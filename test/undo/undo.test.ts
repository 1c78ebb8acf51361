import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { createProject } from '../support/cli.js';

function setUp() {
  const state = createProject();
  const project = createProject({
    'package.json': {
      scripts: { build: 'webpack -p' },
      devDependencies: { webpack: '^4.46.0', 'webpack-cli': '^3.3.12' },
    },
    'webpack.config.js': Buffer.from(
      "\ufeffmodule.exports = {\r\n  devtool: 'cheap-module-eval-source-map',\r\n};\r\n",
    ),
    'src/index.js': '',
  });
  const run = (args: string[], { env = {}, cwd = '.' } = {}) =>
    project.run(args, { cwd, env: { XDG_STATE_HOME: state.root, ...env } });
  return { project, state, run, before: project.snapshot() };
}

test('puts back every byte and name, from any folder of the project, once', () => {
  const { project, run, before } = setUp();
  run(['migrate', '--to', 'rspack', '--report', 'report.md']);
  expect(Object.keys(project.snapshot())).toEqual([
    'package.json',
    'report.md',
    'rspack.config.js',
    path.join('src', 'index.js'),
  ]);
  // A run that changes nothing is not the last run.
  run(['migrate']);
  expect(run(['undo'], { cwd: 'src' }).stdout).toContain('Next, run `npm install`');
  expect(project.snapshot()).toEqual(before);
  expect(run(['undo']).status).toBe(2);
});

test('refuses a file that was edited since, unless forced', () => {
  const { project, run, before } = setUp();
  run(['migrate']);
  fs.appendFileSync(project.path('webpack.config.js'), '// mine\n');
  const edited = project.snapshot();
  const { status, stderr } = run(['undo']);
  expect([status, project.snapshot()]).toEqual([2, edited]);
  expect(stderr).toContain('webpack.config.js was edited after the run.');
  // The install that the run asked for is no edit.
  project.write({ 'package-lock.json': {} });
  expect(JSON.parse(run(['undo', '--force', '--json']).stdout).files).toContainEqual({
    file: 'package-lock.json',
    action: 'removed',
  });
  expect(project.snapshot()).toEqual(before);
});

test('takes back an edit too', () => {
  const { project, run, before } = setUp();
  expect(run(['edit', 'set', 'mode', "'none'"]).status).toBe(0);
  expect(project.snapshot()).not.toEqual(before);
  run(['undo']);
  expect(project.snapshot()).toEqual(before);
});

test('leaves alone a record of a later format', () => {
  const { state, run } = setUp();
  run(['migrate']);
  const name = Object.keys(state.snapshot()).find((each) => each.endsWith('record.json'))!;
  expect(JSON.parse(state.read(name)).format).toBe(1);
  state.write({ [name]: { ...JSON.parse(state.read(name)), format: 2 } });
  expect(run(['undo']).stderr).toContain('format 2, which a newer release wrote');
});

test.skipIf(process.platform === 'win32')('a run that was killed between two files is done again by the next', () => {
  const whole = setUp();
  whole.run(['migrate']);
  const { project, state, run } = setUp();
  state.write({
    'cut.cjs': `const fs = require('fs'), { renameSync } = fs;
      fs.renameSync = (from, to) => (renameSync(from, to), to.endsWith('package.json') && process.kill(process.pid, 'SIGKILL'));`,
  });
  run(['migrate'], { env: { NODE_OPTIONS: `--require ${state.path('cut.cjs')}` } });
  expect(run(['migrate', '--check']).stderr).toContain('Run `webpack-codemod undo`');
  expect(run(['migrate']).stderr).toContain('Its files were put back');
  expect(project.snapshot()).toEqual(whole.project.snapshot());
});
