// Each of these builds passes on webpack 5 as it is, or nearly, and then does something else.
import { parse } from 'acorn';
import { describe, expect, test } from 'vitest';
import { createProject, type Files } from '../support/cli.js';
import { migrateFolder } from '../support/migrate.js';
import { build, migrateAndBuild } from '../support/webpack.js';

const config = (text = '') => ({
  'webpack.config.js': `module.exports = {\n  mode: 'development',\n  devtool: false,\n  ${text}\n};\n`,
});

/** What the page logs on webpack 4, on 5 untouched (or how that fails), and on 5 once migrated. */
async function logsOf(files: Files, globals = {}) {
  const project = createProject(files);
  const logs = async (webpack: 4 | 5) => (await build(project, { webpack })).run('main.js', globals).logs;
  const before = await logs(4);
  const untouched = await logs(5).catch(String);
  await migrateFolder(project.root, { from: 4 });
  return { before, untouched, after: await logs(5) };
}

test.each<[string, Files]>([
  [
    'process and Buffer',
    {
      ...config(),
      'src/index.js': "console.log(process.browser, process.env.UNSET, Buffer.from('hi').toString('hex'));",
    },
  ],
  [
    'process in a strict ES module of a package',
    {
      ...config(),
      'src/index.js': "import 'kit';",
      'node_modules/kit/package.json': { type: 'module', main: 'a.js' },
      'node_modules/kit/a.js': 'console.log(process.title);',
    },
  ],
  ['path.resolve, which needs process', { ...config(), 'src/index.js': "console.log(require('path').resolve('a'));" }],
  [
    'an empty module',
    { ...config("node: { fs: 'empty' },"), 'src/index.js': "console.log(Object.keys(require('fs')));" },
  ],
  [
    'imports without an ending',
    { ...config("entry: './a.mjs',"), 'a.mjs': "import b from './b';\nconsole.log(b);", 'b.mjs': 'export default 1;' },
  ],
  [
    'require in an ES module package',
    {
      ...config(),
      'src/package.json': { type: 'module' },
      'src/index.js': "console.log(require('./a.json'));",
      'src/a.json': '1',
    },
  ],
  ['__dirname on Node', { ...config("target: 'node',"), 'src/index.js': 'console.log(__dirname, __filename);' }],
  [
    'System.import',
    {
      ...config(),
      'src/index.js': "console.log(typeof System.import(/* webpackMode: 'eager' */ './a').then);",
      'src/a.js': '',
    },
  ],
])('%s', async (_, files) => {
  const { before, untouched, after } = await logsOf(files, { __dirname: '/srv', __filename: '/srv/main.js' });
  expect(untouched).not.toEqual(before);
  expect(after).toEqual(before);
});

test('NODE_ENV can be read under mode none', async () => {
  const built = await migrateAndBuild({
    ...config("mode: 'none',"),
    'src/index.js': "console.log(process.env.NODE_ENV === 'production');",
  });
  expect(built.run().logs).toEqual([false]);
});

test('a named import of JSON only warns, as the note says', async () => {
  const built = await migrateAndBuild({
    ...config(),
    'src/index.js': "import { a } from './a.json';\nconsole.log(a);",
    'src/a.json': { a: 1 },
  });
  expect([built.run().logs, built.warnings.length, built.findings.find(({ id }) => id === 'w4-sources')?.kind]).toEqual(
    [[1], 1, 'note'],
  );
});

test("a computed require still finds its folder's files after webpack 1", async () => {
  const files = {
    ...config("entry: './src/index.js',"),
    'src/index.js': 'console.log(require(window.page));',
    'src/a.js': 'module.exports = 1;',
  };
  const built = await migrateAndBuild(files, { migrate: { from: 1 } });
  expect(built.run('main.js', { page: './a' }).logs).toEqual([1]);
});

test('a WebAssembly import stays synchronous for its importer', async () => {
  const files = {
    ...config(),
    'src/index.js': "import('./user');",
    'src/user.js': "import './a.wasm';",
    'src/a.wasm': Buffer.from('0061736d01000000', 'hex'),
  };
  const isAsync = (built) => built.read(/user/).includes('__webpack_require__.a(');
  expect(isAsync(await build(createProject(files)))).toBe(true);
  expect(isAsync(await migrateAndBuild(files))).toBe(false);
});

describe('Babel', () => {
  const RULE =
    "entry: './src/index.js',\n  module: { rules: [{ test: /\\.js$/, exclude: /node_modules/, use: 'babel-loader' }] },";
  const SOURCES = {
    'src/a.js': 'export default class { size = 2 ** 3 }',
    'src/index.js': "import A from './a';\nconsole.log({ ...new A() });",
  };
  const isEs5 = (code: string) => expect(() => parse(code, { ecmaVersion: 5 }));

  test("webpack's own code stays ES5 with the application's", async () => {
    const files = { ...config(RULE), ...SOURCES, '.babelrc': { presets: ['@babel/preset-env'] } };
    isEs5((await build(createProject(files))).read('main.js')).toThrow();
    isEs5((await migrateAndBuild(files)).read('main.js')).not.toThrow();
  });

  test('a Babel 6 project builds on Babel 7 with its .babelrc untouched', async () => {
    const babelrc = '{ "presets": ["es2015", "stage-2"] }\n';
    const built = await migrateAndBuild({
      ...config(RULE),
      ...SOURCES,
      'src/index.js': `${SOURCES['src/index.js']}\nmodule.exports = 1;`,
      '.babelrc': babelrc,
      'package.json': { devDependencies: { webpack: '^3.12.0', 'babel-core': '^6.26.0', 'babel-loader': '^7.1.5' } },
    });
    expect([built.run().logs, built.manual, built.project.read('.babelrc')]).toEqual([[{ size: 8 }], [], babelrc]);
    isEs5(built.read('main.js')).not.toThrow();
  });
});
