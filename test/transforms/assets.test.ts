// The silent traps of asset modules and loader queries, judged by a real build.
import { expect, test } from 'vitest';
import { migrateAndBuild } from '../support/webpack.js';

function project(rules: string, files: object, versions = {}) {
  return {
    'package.json': {
      devDependencies: { webpack: '^4.46.0', 'css-loader': '^3.6.0', 'style-loader': '^1.3.0', ...versions },
    },
    'webpack.config.js': `module.exports = {
      output: { publicPath: '/site/' },
      module: { rules: [{ oneOf: [{ test: /\\.css$/, use: ['style-loader', 'css-loader'] }, ${rules}] }] },
    };`,
    'src/a.png': 'picture',
    ...files,
  };
}
const SHOW = "import './a.css'; import url from './a.png'; console.log(url);";
const CSS = 'a { background: url(./a.png); }';

test('names, folders and public paths lead to the file', async () => {
  const options = "{ name: '[name].[sha512:hash:hex:6].[ext]', outputPath: 'img' }";
  const built = await migrateAndBuild(
    project(`{ test: /\\.png$/, loader: 'file-loader', options: ${options} }`, {
      'src/index.js': SHOW,
      'src/a.css': CSS,
    }),
  );
  const file = built.files.find((name) => name.endsWith('.png'));
  expect(file).toMatch(/^img\/a\.[0-9a-f]{6}\.png$/);
  expect(built.run().logs).toEqual([`/site/${file}`]);
});

test('a public path keeps the slash that file-loader added', async () => {
  const options = "{ name: '[name].[ext]', outputPath: 'img', publicPath: 'https://cdn.test/x' }";
  const built = await migrateAndBuild(
    project(`{ test: /\\.png$/, loader: 'file-loader', options: ${options} }`, {
      'src/index.js': SHOW,
      'src/a.css': '',
    }),
  );
  expect(built.files).toContain('img/a.png');
  expect(built.run().logs).toEqual(['https://cdn.test/x/a.png']);
});

test('url-loader without a limit inlines a file of any size', async () => {
  const built = await migrateAndBuild(
    project("{ test: /\\.png$/, use: 'url-loader' }", {
      'src/index.js': SHOW,
      'src/a.css': '',
      'src/a.png': 'x'.repeat(9000),
    }),
  );
  expect(built.run().logs[0]).toMatch(/^data:image\/png;base64,/);
});

test.each([
  ['^1.1.2', /^\/site\//],
  ['^2.3.0', /^data:/],
])('a file of exactly the limit fares as under url-loader %s', async (version, url) => {
  const built = await migrateAndBuild(
    project(
      "{ test: /\\.png$/, loader: 'url-loader?limit=7' }",
      { 'src/index.js': SHOW, 'src/a.css': '' },
      { 'url-loader': version },
    ),
  );
  expect(built.run().logs[0]).toMatch(url);
});

test('`require(asset).default` and url() both keep working', async () => {
  const files = { 'src/index.js': "import './a.css'; console.log(require('./a.png').default);", 'src/a.css': CSS };
  const built = await migrateAndBuild(
    project("{ test: /\\.png$/, loader: 'file-loader', options: { name: '[name].[ext]' } }", files, {
      'file-loader': '^6.2.0',
    }),
  );
  expect(built.files).toEqual(['a.png', 'main.js']);
  const page = built.run();
  expect(page.logs).toEqual(['/site/a.png']);
  expect(page.css).toContain('/site/a.png');
});

test('a loader that stays gives CSS the file, not JavaScript', async () => {
  const rule = "{ test: /\\.png$/, loader: 'file-loader', options: { name: '[folder]/[name].[ext]' } }";
  const built = await migrateAndBuild(
    project(rule, { 'src/index.js': SHOW, 'src/a.css': CSS }, { 'file-loader': '^4.3.0' }),
  );
  expect(built.files).toEqual(['main.js', 'src/a.png']);
  expect(built.run().css).toContain('/site/src/a.png');
});

test('a catch-all rule leaves data: URLs and .cjs files alone', async () => {
  const files = {
    'src/index.js': "import './a.css'; console.log(require('./b.cjs'));",
    'src/b.cjs': 'module.exports = 7;',
    'src/a.css': 'a { background: url("data:image/png;base64,eA=="); }',
  };
  const built = await migrateAndBuild(project("{ exclude: /\\.js$/, loader: 'file-loader' }", files));
  expect(built.files).toEqual(['main.js']);
  expect(built.run().logs).toEqual([7]);
});

test('a query gives a loader the same options as before', async () => {
  const loader =
    'module.exports = function () { return `console.log(${JSON.stringify(JSON.stringify(this.getOptions()))})`; };';
  const built = await migrateAndBuild(
    project("{ test: /\\.png$/, use: './show.js?a&-b&c=true&k[]=x' }", {
      'src/index.js': "import './a.png';",
      'show.js': loader,
    }),
  );
  expect(JSON.parse(built.run().logs[0])).toEqual({ a: true, b: false, c: true, k: ['x'] });
});

test('a negated resourceQuery still skips requests that have none', async () => {
  const rules =
    "{ test: /\\.png$/, resourceQuery: { not: [/x/] }, use: 'raw-loader' }, { test: /\\.png$/, use: 'url-loader' }";
  const built = await migrateAndBuild(
    project(rules, { 'src/index.js': "console.log(require('./a.png')); console.log(require('./a.png?y'));" }),
  );
  expect(built.run().logs).toEqual(['data:image/png;base64,cGljdHVyZQ==', 'picture']);
});
