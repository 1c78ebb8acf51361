// Rewrites that a passing build does not prove. webpack 4 says what has to come out.
import { describe, expect, test } from 'vitest';
import { createProject, type Files } from '../support/cli.js';
import { migrateFolder } from '../support/migrate.js';
import { build, migrateAndBuild } from '../support/webpack.js';

type Built = Awaited<ReturnType<typeof build>>;

const config = (text: string, top = '') => ({
  'webpack.config.js': `const webpack = require('webpack');\n${top}\nmodule.exports = {\n  mode: 'production',\n  ${text}\n};\n`,
});

const kit = { 'node_modules/kit/index.js': `console.log('kit runs', '${'x'.repeat(40_000)}'.length);` };

/** What `observe` sees on webpack 4, on 5 untouched (or how that fails), and on 5 once migrated. */
async function compare(files: Files, observe: (built: Built) => unknown) {
  const project = createProject(files);
  const seen = (webpack: 4 | 5) => build(project, { webpack }).then(observe);
  const before = await seen(4);
  const untouched = await seen(5).catch(String);
  const { findings } = await migrateFolder(project.root, { from: 4 });
  expect(findings.filter(({ kind }) => kind === 'manual')).toEqual([]);
  expect(untouched).not.toEqual(before);
  expect(await seen(5)).toEqual(before);
}

const files = (built: Built) => built.files;
const logs = (built: Built) => built.run().logs;

describe('split chunks', () => {
  const app = { ...kit, 'src/index.js': "require('kit');" };

  test('`vendors: false` still switches the built-in group off', () =>
    compare(
      {
        ...app,
        ...config("optimization: { splitChunks: { chunks: 'all', minSize: 0, cacheGroups: { vendors: false } } },"),
      },
      files,
    ));

  test('are still made where little code stays behind', () =>
    compare({ ...app, ...config("optimization: { splitChunks: { chunks: 'all', name: 'kit' } },") }, files));

  test('keep names such as vendors~main', () =>
    compare({ ...app, ...config("optimization: { splitChunks: { chunks: 'all' } },") }, files));

  test('keep the name that chunkFilename gave them', () =>
    compare(
      {
        ...app,
        ...config(`output: { filename: '[name].js', chunkFilename: 'lib/[name].js' },
  optimization: { runtimeChunk: 'single', splitChunks: { chunks: 'all', name: 'kit' } },`),
      },
      files,
    ));

  test('an entry that a cache group took over does not run by itself', () =>
    compare(
      {
        ...app,
        ...config(`entry: { main: './src/index.js', vendor: ['kit'] },
  optimization: { splitChunks: { cacheGroups: { vendor: { name: 'vendor', test: 'vendor', chunks: 'initial' } } } },`),
      },
      (built) => built.run(['vendor.js', 'main.js']).logs,
    ));

  test("a group's test still sees the module's chunks", () =>
    compare(
      {
        ...app,
        ...config(`optimization: { splitChunks: { cacheGroups: { vendors: false, mine: {
    name: 'mine', chunks: 'all', test: (module, chunks) => /kit/.test(module.resource) && chunks.length === 1,
  } } } },`),
      },
      files,
    ));
});

test('a commonjs2 library does not nest its exports under the name', () =>
  compare(
    { ...config("output: { library: 'kit', libraryTarget: 'commonjs2' },"), 'src/index.js': 'exports.a = 1;' },
    (built) => Object.keys(built.run('main.js', { module: {} }).window.module.exports),
  ));

test('the public path stays relative to the page', () =>
  compare(
    { ...config(''), 'src/index.js': "console.log(__webpack_public_path__);\n() => import('./a');", 'src/a.js': '' },
    logs,
  ));

test('a variable of EnvironmentPlugin may be unset', () =>
  compare(
    {
      ...config("plugins: [new webpack.EnvironmentPlugin(['NEVER_SET'])],"),
      'src/index.js': 'console.log(typeof process.env.NEVER_SET);',
    },
    logs,
  ));

test("a DLL's manifest lists more than its entry", () =>
  compare(
    {
      ...config(`entry: ['./src/index.js'],
  plugins: [new webpack.DllPlugin({ name: 'kit', path: __dirname + '/dist/kit.json' })],`),
      'src/index.js': "module.exports = require('./inner');",
      'src/inner.js': 'module.exports = 1;',
    },
    (built) => Object.keys(JSON.parse(built.read('kit.json')).content).sort(),
  ));

test('IgnorePlugin ignores a request in one folder only', () =>
  compare(
    {
      ...config('plugins: [new webpack.IgnorePlugin(/^\\.\\/data$/, /big$/)],'),
      'src/index.js':
        "console.log(require('./data'));\ntry { require('./big'); } catch (error) { console.log('ignored'); }",
      'src/data.js': 'module.exports = 1;',
      'src/big/index.js': "require('./data');",
      'src/big/data.js': '',
    },
    logs,
  ));

test("the project's own plugin still adds its file, and sees the others", () =>
  compare(
    {
      ...config(`plugins: [function () {
    const compiler = this;
    compiler.plugin('emit', (compilation, done) => {
      const text = Object.keys(compilation.assets).join();
      compilation.assets['list.txt'] = { source: () => text, size: () => text.length };
      done();
    });
  }],`),
      'src/index.js': '',
    },
    (built) => built.read('list.txt'),
  ));

test('a build for Node keeps its own process where it shares plugins with one for browsers', async () => {
  const built = await migrateAndBuild({
    'webpack.config.js': `const shared = { mode: 'production', plugins: [] };
module.exports = [shared, { ...shared, target: 'node', output: { filename: 'server.js' } }];`,
    'src/index.js': 'console.log(process.title);',
  });
  expect(built.run().logs).toEqual(['browser']);
  expect(built.run('server.js', { process: { title: 'node' } }).logs).toEqual(['node']);
});

test.each([
  [true, []],
  [false, ['main.js']],
])('noEmitOnErrors: %s emits %j from a failed build', async (flag, emitted) => {
  const project = { ...config(`optimization: { noEmitOnErrors: ${flag} },`), 'src/index.js': "import './gone';" };
  expect((await migrateAndBuild(project, { mayFail: true })).files).toEqual(emitted);
});

test('a hash that scripts and assets share is filled in for both', async () => {
  const built = await migrateAndBuild({
    ...config(
      `output: { filename: 'main.' + hash + '.js' },
  module: { rules: [{ test: /\\.png$/, loader: 'file-loader', options: { name: '[name].' + hash + '.[ext]' } }] },`,
      "const hash = '[hash:6]';",
    ),
    'src/index.js': "console.log(require('./a.png'));",
    'src/a.png': 'a',
  });
  expect(built.files.map((name) => name.replace(/\.\w{6}\./, '.HASH.'))).toEqual(['a.HASH.png', 'main.HASH.js']);
});

test('a string in warningsFilter still hides that warning and no other', async () => {
  const { warnings } = await migrateAndBuild({
    ...config('stats: { warningsFilter: "(imported as \'a\')" },'),
    'src/index.js': "import { a, b } from './kit';\nconsole.log(a, b);",
    'src/kit.js': 'export {};',
  });
  expect(warnings).toEqual([expect.stringContaining("(imported as 'b')")]);
});

test('a stylesheet that is split off gets a file of its own', async () => {
  const built = await migrateAndBuild({
    ...config(
      `module: { rules: [{ test: /\\.css$/, use: [Extract.loader, 'css-loader'] }] },
  optimization: { splitChunks: { cacheGroups: { kit: { test: /kit/, name: 'kit', chunks: 'all', enforce: true } } } },
  plugins: [new Extract({ filename: 'style.css', chunkFilename: '[name].css' })],`,
      "const Extract = require('mini-css-extract-plugin');",
    ),
    'src/index.js': "import './kit.css';\nimport './own.css';",
    'src/kit.css': '.kit {}',
    'src/own.css': '.own {}',
  });
  expect([built.read('kit.css').trim(), built.read('style.css').trim()]).toEqual(['.kit {}', '.own {}']);
});
