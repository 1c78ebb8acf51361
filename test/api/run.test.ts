import { expect, test } from 'vitest';
import { createProject, type Files } from '../support/cli.js';
import { hasTerminal, runInTerminal } from '../support/terminal.js';

const CONFIG = "module.exports = {\n  mode: 'none',\n};\n";
const named = (name: string) => `module.exports = {\n  mode: 'none',\n  name: '${name}',\n};\n`;
const NAME = "module.exports = (config, { options }) => { console.log('hello'); config.name = options.name ?? 'a'; };";

const setUp = (files: Files = {}) =>
  createProject({ 'package.json': {}, 'webpack.config.js': CONFIG, 'name.cjs': NAME, ...files });

test.each([
  ['a.cjs', "module.exports = require('webpack-codemod').defineCodemod((config) => { config.name = 'a'; });"],
  [
    'a.mjs',
    "import { chain } from 'webpack-codemod/runtime';\nexport default async (config) => { await 1; chain(config).name('a'); };",
  ],
  [
    'a.ts',
    "import type { Codemod } from 'webpack-codemod';\nconst run: Codemod = (config) => { config.name = 'a'; };\nexport default run;",
  ],
  ['node_modules/a/index.js', "exports.default = (config) => { config.name = 'a'; };"],
])('runs %s, with the library not installed', (file, source) => {
  const project = setUp({ [file]: source });
  expect(project.run(['run', file.startsWith('node_modules') ? 'a' : `./${file}`])).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(project.read('webpack.config.js')).toBe(named('a'));
});

test('--dry-run, --check and --report write no config, and the diff applies', () => {
  const project = setUp();
  project.commit();
  expect(project.run(['run', 'name.cjs', '--check']).status).toBe(1);
  const { bytes, stderr } = project.run(['run', 'name.cjs', '-o', 'name=b', '--dry-run', '--report', 'pr.md']);
  expect(stderr).toContain('hello');
  expect(project.read('pr.md')).toMatch(
    /^# Apply `name.cjs`[^]*\| `webpack.config.js` \| \+1 −0 \|[^]*\+ {2}name: 'b',/,
  );
  expect(project.read('webpack.config.js')).toBe(CONFIG);
  project.git(['apply'], { input: bytes });
  expect(project.read('webpack.config.js')).toBe(named('b'));
  expect(project.run(['run', 'name.cjs', '-o', 'name=b', '--check']).status).toBe(0);
});

test('reads package.json, runs a preset, and merges `config` in last and once', () => {
  const project = setUp({
    'preset.cjs':
      "module.exports = (_, { use, options }) => use(require('./name.cjs'), { name: options.prefix + '!' });",
    'package.json': {
      'webpack-codemod': {
        use: ['./preset.cjs'],
        options: { './preset.cjs': { prefix: 'p' } },
        config: { dependencies: ['x'] },
      },
    },
  });
  for (let run = 0; run < 2; run++) expect(project.run(['run']).status).toBe(0);
  expect(project.read('webpack.config.js')).toBe(named('p!').replace('};', "  dependencies: ['x'],\n};"));
});

test('a codemod that throws changes nothing, and is named', () => {
  const project = setUp({
    'bad.mjs': "export default (config) => {\n  config.bail = true;\n  config.output.path = '/';\n};",
  });
  const { status, stderr } = project.run(['run', 'name.cjs', 'bad.mjs']);
  expect(stderr).toMatch(/^error bad\.mjs:3:\d+: The codemod bad\.mjs failed: Cannot set properties of undefined/);
  expect(stderr).not.toContain('    at ');
  expect(status).toBe(2);
  expect(project.read('webpack.config.js')).toBe(CONFIG);
});

test.each([
  [[], {}, 'No codemod was given'],
  [['broken.mjs'], {}, 'broken.mjs:2:1: Cannot load the codemod broken.mjs: Syntax error'],
  [['nowhere'], {}, 'Cannot find the codemod nowhere'],
  [[], { 'webpack-codemod': { use: './name.cjs' } }, 'package.json:2:1: "use" must list'],
  [[], { 'webpack-codemod': { uses: [] } }, 'unknown key "uses"'],
])('refuses run %j with the package.json %j', (args, manifest, message) => {
  const result = setUp({ 'package.json': manifest, 'broken.mjs': 'export default (\n};' }).run(['run', ...args]);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test('a config that cannot be seen is a manual item', () => {
  const project = setUp({ 'webpack.other.js': "module.exports = require('preset')();" });
  const { status, stdout } = project.run([
    'run',
    'name.cjs',
    '--json',
    '-c',
    'webpack.config.js',
    '-c',
    'webpack.other.js',
  ]);
  expect(JSON.parse(stdout)).toMatchObject({ written: true, manual: [{ file: 'webpack.other.js', line: 1 }] });
  expect(status).toBe(3);
});

const SHARED = {
  'webpack.config.js': 'const options = {};\nmodule.exports = { module: { rules: [{ options }, { options }] } };\n',
  'one.cjs': 'module.exports = (config) => { config.module.rules[0].options.a = 1; };',
};

test.each([
  [[], 3, '{}'],
  [['--yes'], 0, '{}'],
  [['--all'], 0, '{ a: 1 }'],
  [['--at', 'webpack.config.js:1'], 0, '{ a: 1 }'],
])('a question with no terminal and the flags %j', (flags, status, options) => {
  const project = setUp(SHARED);
  const result = project.run(['run', 'one.cjs', ...flags]);
  expect(result.status).toBe(status);
  if (options === '{}') expect(result.stderr).toMatch(/webpack.config.js:1: .*also serves module.rules\[1\]/);
  expect(project.read('webpack.config.js')).toContain(`const options = ${options};`);
});

test.skipIf(!hasTerminal)('a question on a terminal', async () => {
  const project = setUp(SHARED);
  const terminal = runInTerminal(project.root, ['run', 'one.cjs']);
  await terminal.waitFor('change it for all');
  terminal.type(' \r');
  expect(await terminal.ended).toMatchObject({
    status: 0,
    screen: expect.stringContaining('--at webpack.config.js:1'),
  });
  expect(project.read('webpack.config.js')).toContain('const options = { a: 1 };');
});
