// What webpack 1 to 3 did with each project is stated here; webpack 5 builds the migrated one.
import { describe, expect, test } from 'vitest';
import { createProject } from '../support/cli.js';
import { migrateFolder } from '../support/migrate.js';
import { migrateAndBuild } from '../support/webpack.js';

const config = (body: string, top = '') => `var webpack = require('webpack');
var Commons = webpack.optimize.CommonsChunkPlugin;
${top}
module.exports = {
  output: { path: 'out', filename: '[name].js', publicPath: '/' },
  ${body}
};
`;
const EXTRACT_TEXT = "var ExtractTextPlugin = require('extract-text-webpack-plugin');";

async function migrated(from: number, files: Record<string, string>) {
  const result = await migrateAndBuild(files, { migrate: { from } });
  expect(result.manual).toEqual([]);
  const holding = (text: string) => result.files.filter((file) => result.read(file).includes(text));
  return { ...result, holding };
}

describe('rules of webpack 1', () => {
  const tag = 'module.exports = function (text) { return text.replace("#", this.getOptions().tag + "#"); };';
  const rules = (lists: string, main: string, files = {}) =>
    migrated(1, {
      'webpack.config.js': config(`entry: './a.js', module: { ${lists} }`, "var tag = __dirname + '/tag.js';"),
      'tag.js': tag,
      'a.js': main,
      ...files,
    }).then(({ run }) => run().logs);

  test('pre and post loaders keep their order, and a group gives only its first match', async () => {
    const rule = (name: string) => `{ test: /a\\.js$/, loader: tag + '?tag=${name}' }`;
    const lists = `postLoaders: [${rule('d')}], loaders: [[${rule('c')}, ${rule('x')}]], preLoaders: [${rule('b')}, ${rule('a')}]`;
    expect(await rules(lists, 'console.log("#");')).toEqual(['abcd#']);
  });

  test('an array inside a condition means all of its items', async () => {
    const logs = await rules(
      "loaders: [{ test: [[/\\.js$/, /b\\.js/]], loader: tag + '?tag=b' }]",
      'console.log("#", require("./b.js"));',
      { 'b.js': 'module.exports = "#";' },
    );
    expect(logs).toEqual([['#', 'b#']]);
  });

  test('a request with a query goes only to the rule that asks for it', async () => {
    const logs = await rules(
      "loaders: [{ test: /\\.txt\\?raw$/, loader: 'raw' }, { test: /\\.txt$/, loader: 'file?name=[name].[ext]' }]",
      'console.log(require("./b.txt?raw"), require("./b.txt"));',
      { 'b.txt': 'text' },
    );
    expect(logs).toEqual([['text', '/b.txt']]);
  });

  test('a query means what it did', async () => {
    const logs = await rules(
      "loaders: [{ test: /a\\.js$/, loader: __dirname + '/show.js?on,-off&list[]=a%20b&no=false' }]",
      '',
      {
        'show.js': 'module.exports = function () { return "console.log(" + JSON.stringify(this.getOptions()) + ")"; };',
      },
    );
    expect(logs).toEqual([{ on: true, off: false, list: ['a b'], no: false }]);
  });
});

test('module folders are searched in the old order, and a raw banner stays raw', async () => {
  const { run, read } = await migrated(1, {
    'webpack.config.js': config(`entry: './a.js',
      resolve: { fallback: __dirname + '/last', modulesDirectories: ['middle'], root: __dirname + '/first' },
      plugins: [new webpack.BannerPlugin('console.log("banner");', { raw: true })]`),
    'a.js': 'console.log(require("x"), require("y"));',
    ...Object.fromEntries(
      ['first/x', 'middle/x', 'middle/y', 'last/y'].map((name) => [`${name}.js`, `module.exports = "${name}";`]),
    ),
  });
  expect(read('main.js')).toMatch(/^console/);
  expect(run().logs).toEqual(['banner', ['first/x', 'middle/y']]);
});

describe('mode', () => {
  const source = '/*! MIT */\nwindow.f = function (longName) { return longName; };\nconsole.log(process.env.NODE_ENV);';

  test('a build without Uglify is not minified, and has no NODE_ENV', async () => {
    const { holding, run } = await migrated(3, { 'webpack.config.js': config("entry: './a.js'"), 'a.js': source });
    expect(holding('longName')).toEqual(['main.js']);
    expect(run().logs).toEqual([undefined]);
  });

  test('a build with Uglify is minified, keeps its licence, and still has no NODE_ENV', async () => {
    const { holding, run, files } = await migrated(3, {
      'webpack.config.js': config("entry: './a.js', plugins: [new webpack.optimize.UglifyJsPlugin()]"),
      'a.js': source,
    });
    expect([files, holding('longName'), holding('MIT')]).toEqual([['main.js'], [], ['main.js']]);
    expect(run().logs).toEqual([undefined]);
  });

  test('a NODE_ENV other than the mode stays, without a warning', async () => {
    const { run, warnings } = await migrated(3, {
      'webpack.config.js': config(`entry: './a.js', plugins: [
        new webpack.DefinePlugin({ 'process.env.NODE_ENV': '"staging"' }),
        new webpack.optimize.UglifyJsPlugin(),
      ]`),
      'a.js': source,
    });
    expect([run().logs, warnings]).toEqual([['staging'], []]);
  });
});

describe('commons chunks', () => {
  const sources = {
    'a.js': 'require("./all"); require("./two"); console.log("a");',
    'b.js': 'require("./all"); require("./two"); console.log("b");',
    'c.js': 'require("./all"); console.log("c");',
    'all.js': 'console.log("all runs");',
    'two.js': 'console.log("two runs");',
  };

  test('a shared chunk takes what all entries have, however small, and runs it once', async () => {
    const { holding, run } = await migrated(1, {
      ...sources,
      'webpack.config.js': config("entry: { a: './a', b: './b', c: './c' }, plugins: [new Commons('common.js')]"),
    });
    expect([holding('all runs'), holding('two runs')]).toEqual([['common.js'], ['a.js', 'b.js']]);
    expect(run(['common.js', 'a.js', 'c.js']).logs).toEqual(['all runs', 'two runs', 'a', 'c']);
  });

  test('an entry that the plugin does not list still loads alone', async () => {
    const { run } = await migrated(3, {
      ...sources,
      'webpack.config.js': config(
        "entry: { a: './a', b: './b', c: './c' }, plugins: [new Commons({ name: 'ab', chunks: ['a', 'b'] })]",
      ),
    });
    expect(run(['ab.js', 'a.js', 'b.js']).logs).toEqual(['all runs', 'two runs', 'a', 'b']);
    expect(run('c.js').logs).toEqual(['all runs', 'c']);
  });

  test('a vendor entry keeps its file name, and its modules run once', async () => {
    const { holding, run } = await migrated(1, {
      ...sources,
      'webpack.config.js': config("entry: { a: './a', lib: ['./all'] }, plugins: [new Commons('lib', 'lib.v1.js')]"),
    });
    expect(holding('all runs')).toEqual(['lib.v1.js']);
    expect(run(['lib.v1.js', 'a.js']).logs).toEqual(['all runs', 'two runs', 'a']);
  });

  test('small packages go to the vendor chunk, and the runtime to the last one', async () => {
    const { holding, files, run } = await migrated(3, {
      'src/a.js': 'require("dep"); console.log("a");',
      'src/node_modules/dep.js': 'console.log("dep runs");',
      'webpack.config.js': config(`entry: './src/a.js', plugins: [
        new Commons({ name: 'vendor', minChunks: (module) => /node_modules/.test(module.context) }),
        new Commons({ name: 'manifest', minChunks: Infinity }),
      ]`),
    });
    expect([files, holding('dep runs')]).toEqual([['main.js', 'manifest.js', 'vendor.js'], ['vendor.js']]);
    expect(run(['manifest.js', 'vendor.js', 'main.js']).logs).toEqual(['dep runs', 'a']);
  });

  test('a function counts the chunks that load on demand', async () => {
    const { holding } = await migrated(3, {
      ...sources,
      'main.js': 'import("./a"); import("./b"); import("./c");',
      'webpack.config.js': config(`entry: './main.js', plugins: [
        new Commons({ async: 'shared', minChunks: (module, count) => !/x$/.test(module.resource) && count > 2 }),
      ]`),
    });
    expect(holding('all runs')).toEqual(['shared.js']);
    expect(holding('two runs')).toHaveLength(2);
  });
});

describe('extracted styles', () => {
  const sheets = { 'a.css': '.a {\n  color: red;\n}', 'b.css': '.b {\n  top: 0;\n}' };

  test('they keep their hash and stay minified, while scripts stay readable', async () => {
    const { files, read } = await migrated(3, {
      ...sheets,
      'a.js': 'require("./a.css"); window.f = function (longName) { return longName; };',
      'webpack.config.js': config(
        `entry: './a.js',
        module: { rules: [{ test: /\\.css$/, use: ExtractTextPlugin.extract('css-loader?minimize') }] },
        plugins: [new ExtractTextPlugin('site.[md5:contenthash:hex:8].css')]`,
        EXTRACT_TEXT,
      ),
    });
    expect(files).toEqual(['main.js', expect.stringMatching(/^site\.[0-9a-f]{8}\.css$/)]);
    expect(read(/css$/)).toBe('.a{color:red}');
    expect(read('main.js')).toContain('longName');
  });

  test('with allChunks, those of chunks that load on demand stay in the one file', async () => {
    const { holding } = await migrated(1, {
      ...sheets,
      'a.js': 'require("./a.css"); require.ensure([], function () { require("./b.css"); });',
      'webpack.config.js': config(
        `entry: './a.js',
        module: { loaders: [{ test: /\\.css$/, loader: ExtractTextPlugin.extract('style', 'css') }] },
        plugins: [new ExtractTextPlugin('all.css', { allChunks: true })]`,
        EXTRACT_TEXT,
      ),
    });
    expect([holding('.a {'), holding('.b {')]).toEqual([['all.css'], ['all.css']]);
  });

  test("with allChunks and a manifest, the one file keeps the entry's name", async () => {
    const { holding, read } = await migrated(3, {
      ...sheets,
      'a.js': 'require("./a.css"); require.ensure([], function () { require("./b.css"); });',
      'webpack.config.js': config(
        `entry: { app: './a.js' },
        module: { rules: [{ test: /\\.css$/, use: ExtractTextPlugin.extract('css-loader') }] },
        plugins: [new ExtractTextPlugin({ filename: '[name].css', allChunks: true }), new Commons({ name: 'manifest' })]`,
        EXTRACT_TEXT,
      ),
    });
    expect([holding('.a {'), holding('.b {')]).toEqual([['app.css'], ['app.css']]);
    // A chunk that asks for itself is fetched again, under a name that the runtime does not know.
    const [, id] = /\.push\(\[\[(\d+)\]/.exec(read('app.js'));
    expect(read('app.js')).toContain('__webpack_require__.e(');
    expect(read('app.js')).not.toContain(`__webpack_require__.e(${id})`);
  });

  test('two instances still write two files', async () => {
    const { holding } = await migrated(3, {
      ...sheets,
      'a.js': 'require("./a.css"); require("./b.css");',
      'webpack.config.js': config(
        `entry: './a.js',
        module: { rules: [{ test: /a\\.css$/, use: one.extract('css-loader') }, { test: /b\\.css$/, use: two.extract('css-loader') }] },
        plugins: [one, two]`,
        `${EXTRACT_TEXT} var one = new ExtractTextPlugin('one.css'), two = new ExtractTextPlugin('two.css');`,
      ),
    });
    expect([holding('.a {'), holding('.b {')]).toEqual([['one.css'], ['two.css']]);
  });

  test("a vendor's own stay in the vendor's file", async () => {
    const { holding } = await migrated(3, {
      'a.css': sheets['a.css'],
      'third/b.css': sheets['b.css'],
      'third/b.js': 'require("./b.css");',
      'a.js': 'require("./a.css"); require("./third/b");',
      'webpack.config.js': config(
        `entry: './a.js',
        module: { rules: [{ test: /\\.css$/, use: ExtractTextPlugin.extract('css-loader') }] },
        plugins: [
          new ExtractTextPlugin('[name].css'),
          new Commons({ name: 'vendor', minChunks: (module) => /third/.test(module.resource) }),
        ]`,
        EXTRACT_TEXT,
      ),
    });
    expect([holding('.a {'), holding('.b {')]).toEqual([['main.css'], ['vendor.css']]);
  });

  test('a disabled plugin leaves them to the fallback', async () => {
    const { files, run } = await migrated(3, {
      ...sheets,
      'a.js': 'require("./a.css");',
      'webpack.config.js': config(
        `entry: './a.js',
        module: { rules: [{ test: /\\.css$/, use: ExtractTextPlugin.extract({ fallback: 'style-loader', use: 'css-loader' }) }] },
        plugins: [new ExtractTextPlugin({ filename: 'a.css', disable: !process.env.EXTRACT_STYLES })]`,
        EXTRACT_TEXT,
      ),
    });
    expect(files).toEqual(['main.js']);
    expect(run().css).toContain('.a {');
  });
});

test('JSON is read once, by webpack or by the loader that it had', async () => {
  const { run } = await migrated(3, {
    'webpack.config.js': config(`entry: './a.js', module: { rules: [
      { test: /\\.geojson$/, loader: 'json-loader' },
      { test: /plain\\.json$/, loader: 'json-loader' },
      { test: /keys\\.json$/, loader: __dirname + '/keys.js' },
    ] }`),
    'keys.js': 'module.exports = (text) => "module.exports = " + JSON.stringify(Object.keys(JSON.parse(text)));',
    'a.js': 'console.log(require("./a.geojson"), require("./plain.json"), require("./keys.json"));',
    'a.geojson': '{ "a": 1 }',
    'plain.json': '{ "b": 2 }',
    'keys.json': '{ "c": 3 }',
  });
  expect(run().logs).toEqual([[{ a: 1 }, { b: 2 }, ['c']]]);
});

describe('stopping early', () => {
  const files = {
    'a.js': 'require("./all"); console.log(require("./a.json").a, process.env.NODE_ENV);',
    'b.js': 'require("./all");',
    'all.js': 'console.log("all runs");',
    'a.json': '{ "a": 1 }',
    'webpack.config.js': config(`entry: { a: './a', b: './b' },
      resolve: { extensions: ['', '.js'] },
      module: { loaders: [{ test: /\\.json$/, loader: 'json' }] },
      plugins: [new Commons('common', 'common.js'), new webpack.optimize.DedupePlugin()]`),
  };

  test.each([2, 3])('--to %i keeps what that webpack still has', async (to) => {
    const project = createProject(files);
    await migrateFolder(project.root, { from: 1, to });
    const text = project.read('webpack.config.js');
    expect(text).toContain("rules: [{ test: /\\.json$/, loader: 'json-loader' }]");
    expect(text).toContain("plugins: [new Commons({ name: 'common', filename: 'common.js' })]");
    expect(text).not.toMatch(/mode|optimization/);
  });

  test('--to 4 gives a config that webpack 4 builds', async () => {
    const { manual, run } = await migrateAndBuild(files, { webpack: 4, migrate: { from: 1, to: 4 } });
    expect(manual).toEqual([]);
    expect(run(['common.js', 'a.js', 'b.js']).logs[0]).toBe('all runs');
    expect(run(['common.js', 'a.js', 'b.js']).logs).toHaveLength(2);
  });
});

test('Babel 6 settings that compile modules away still split at import()', async () => {
  const { holding, run } = await migrated(3, {
    'package.json': JSON.stringify({
      devDependencies: { 'babel-core': '^6.26.0', 'babel-loader': '^7.1.0', webpack: '^3.12.0' },
    }),
    '.babelrc': '{ "presets": ["es2015-nostrict", "stage-2"] }',
    'webpack.config.js': config("entry: './a.js', module: { rules: [{ test: /\\.js$/, loader: 'babel-loader' }] }"),
    'a.js': "import './sloppy.js';\nmodule.exports = () => import('./later.js');\n",
    'sloppy.js': 'undeclared = 1;\nconsole.log(undeclared);\n',
    'later.js': "console.log('much later');\n",
  });
  expect(holding('much later')).toEqual([expect.not.stringMatching(/^main/)]);
  expect(run().logs).toEqual([1]);
});
