import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { BIN, CLEAN_ENV } from '../support/cli.js';
import { APP, installed, printedBy, projectWith } from './project.js';

test.each(['commonjs', 'module'])('plain Node runs the result where it is of type %s', (type) => {
  const project = projectWith(installed('webpack', 'css-loader', 'style-loader'), {
    ...APP,
    'out/package.json': { type },
  });
  const run = project.run(['transpile', 'src/**/*.js', '-d', 'out/lib', '-p', '--env', 'who=me', '-s']);
  expect(run).toMatchObject({ status: 0, stderr: '' });
  fs.rmSync(project.path('src'), { recursive: true });
  const printed = execFileSync(process.execPath, [project.path('out/lib/main.js')], { encoding: 'utf8' });
  expect(JSON.parse(printed)).toEqual(printedBy('production'));
  expect(project.read('out/lib/img/logo.png')).toBe('png');
  expect(JSON.parse(project.read('out/lib/pages/a.js.map')).sources).toEqual(['../../../src/pages/a.js']);
});

test('an error stops no other file, and only its own stale files are removed', () => {
  const project = projectWith(
    {},
    {
      'src/a.js': "\nimport './missing';",
      'src/old/b.js': '',
      'src/edited.js': '',
      'src/c.test.js': '',
      'src/README.md': 'text',
      'lib/mine.js': '',
    },
  );
  const run = () => project.run(['transpile', 'src', '-d', 'lib', '--ignore', '*.test.js']);
  const listed = () => fs.readdirSync(project.path('lib')).filter((name) => !name.startsWith('.'));
  expect(run()).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/src\/a\.js:2:\d+: Cannot resolve '\.\/missing'/),
  });
  expect(listed()).toEqual(['README.md', 'edited.js', 'mine.js', 'old']);
  for (const name of ['old', 'edited.js', 'a.js']) fs.rmSync(project.path(`src/${name}`), { recursive: true });
  project.write({ 'lib/edited.js': 'by hand' });
  expect(run()).toMatchObject({ status: 0, stdout: 'Compiled 1 file into lib; removed 1 stale file.\n' });
  expect(listed()).toEqual(['README.md', 'edited.js', 'mine.js']);
});

test.each([
  [['src/*.js', '-d', '.'], 'holds the input'],
  [['src/*.ts', '-d', 'lib'], 'matches no file'],
  [['src', '-d', 'lib', '-b', 'other'], 'outside the base path'],
])('%j is refused', (args, reason) => {
  const project = projectWith({}, { 'src/a.js': '' });
  expect(project.run(['transpile', ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
});

test('--watch follows a new file and a changed config', async () => {
  const config = (word: string) => `module.exports = { optimization: { nodeEnv: '${word}' } };`;
  const project = projectWith({}, { 'webpack.config.js': config('one'), 'src/a.js': '' });
  const child = spawn(process.execPath, [BIN, 'transpile', 'src', '-d', 'lib', '-w'], {
    cwd: project.root,
    env: CLEAN_ENV,
  });
  onTestFinished(() => void child.kill());
  await new Promise((resolve) => child.stderr.once('data', resolve));
  const shows = (word: string) => vi.waitFor(() => expect(project.read('lib/new/b.js')).toContain(word), 60_000);
  project.write({ 'src/new/b.js': 'console.log(process.env.NODE_ENV);' });
  await shows('"one"');
  project.write({ 'webpack.config.js': config('two') });
  await shows('"two"');
});
