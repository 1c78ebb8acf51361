import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { BIN, CLEAN_ENV, createProject, type Files, REPOSITORY } from '../support/cli.js';

const installed = (name: string) => JSON.stringify(path.join(REPOSITORY, 'node_modules', name));

const toolFor = (webpack: string) => `
  const config = { mode: 'none', entry: './src.js', output: { path: __dirname + '/dist', hashFunction: 'sha256' }, plugins: [] };
  require(${installed(webpack)})(config, (error, stats) => {
    console.log('built', Boolean(error || stats.hasErrors()));
    process.exitCode = Number(process.argv[2] || 0);
  });`;

const setUp = (files: Files = {}) =>
  createProject({
    'src.js': 'console.log(WORD);',
    'tool.js': toolFor('webpack'),
    'word.mjs': `
      import { defineCodemod } from 'webpack-codemod';
      export default defineCodemod((config, { imports, options, command }) => {
        const WORD = JSON.stringify([options.word, command.name, ...command.args].join(' '));
        config.plugins.push(new (imports('webpack', 'DefinePlugin'))({ WORD }));
      });`,
    ...files,
  });

test('changes the config, and passes on output and the exit code', () => {
  const project = setUp();
  const result = project.run(['exec', '--use', './word.mjs', '-o', 'word=hello', '--', 'node', 'tool.js', '7']);
  expect(result).toMatchObject({ status: 7, stdout: 'built false\n', stderr: '' });
  expect(project.read('dist/main.js')).toContain('"hello node tool.js 7"');
});

test('reaches a child process that uses webpack 4, with the settings in package.json', () => {
  const project = setUp({
    'tool.js': toolFor('webpack4'),
    'parent.js': "require('child_process').fork('./tool.js');",
    'package.json': {
      'webpack-codemod': {
        use: ['./word.mjs'],
        options: { './word.mjs': { word: 'stored' } },
        config: { output: { filename: 'out.js' } },
      },
    },
  });
  const result = project.run(['exec', 'node', 'parent.js'], { env: { NODE_OPTIONS: '--openssl-legacy-provider' } });
  expect(result.stdout).toBe('built false\n');
  expect(project.read('dist/out.js')).toContain('"stored node parent.js"');
});

test('--dry-run prints the whole config as a diff and builds nothing', () => {
  const project = setUp({ 'mode.ts': "export default (config: { mode: string }) => { config.mode = 'production'; };" });
  const before = project.snapshot();
  const { status, stdout } = project.run(['exec', '--dry-run', '--use', 'mode.ts', '--', 'node', 'tool.js']);
  expect(status).toBe(0);
  expect(stdout).toContain(" {\n-  mode: 'none',\n+  mode: 'production',\n   entry: './src.js',\n");
  expect(stdout).toContain('   plugins: []\n }');
  expect(project.snapshot()).toEqual(before);
});

test.each([
  ["module.exports = () => {\n  throw new Error('no luck');\n};", /bad\.cjs:2:9: The codemod bad\.cjs failed: no luck/],
  ['module.exports = async () => {};', /asynchronous/],
  ['module.exports = 1;', /does not export a function/],
  ['module.exports = (;', /Cannot load the codemod bad\.cjs/],
])('a bad codemod stops the build: %s', (source, message) => {
  const project = setUp({ 'bad.cjs': source });
  const { status, stderr } = project.run(['exec', '--use', 'bad.cjs', '--', 'node', 'tool.js']);
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
  expect(fs.existsSync(project.path('dist'))).toBe(false);
});

test('says when webpack was never called, or the command is missing', () => {
  const project = setUp();
  const idle = project.run(['exec', '--use', './word.mjs', '--', 'node', '-e', '']);
  expect(idle).toMatchObject({ status: 0, stderr: 'node never called webpack, so no codemod was applied.\n' });
  const missing = project.run(['exec', '--use', './word.mjs', '--', './no-such-tool']);
  expect(missing).toMatchObject({ status: 2, stderr: expect.stringContaining('Cannot start ./no-such-tool') });
});

test.each([
  ["process.on('SIGTERM', () => process.exit(42));", [42, null]],
  ['', [null, 'SIGTERM']],
])('passes a signal on, and ends as the command does: %s', async (handler, ending) => {
  const project = setUp({ 'wait.js': `${handler} console.log('ready'); setTimeout(() => {}, 60000);` });
  const args = [BIN, 'exec', '--use', './word.mjs', '--', 'node', 'wait.js'];
  const child = spawn(process.execPath, args, { cwd: project.root, env: CLEAN_ENV });
  await once(child.stdout, 'data');
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual(ending);
});
