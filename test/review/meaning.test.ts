import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatDiff } from '../../src/report/diff.js';
import { colorsFor } from '../../src/report/text.js';
import { diffConfigs } from '../../src/review/diff/diff.js';
import { isSame } from '../../src/review/diff/result.js';
import { type Disk, REAL_DISK } from '../../src/source/disk.js';
import { generateProgram } from '../evaluate/programs.js';
import { createProject, type Files } from '../support/cli.js';
import { compareRuns } from '../support/evaluate.js';
import { randomFrom, seeds } from '../support/random.js';

const manifest = (more = {}) => ({ 'package.json': { devDependencies: { webpack: '^5.100.0', ...more } } });
const filesOf = (given: string | Files) => ({
  ...manifest(),
  ...(typeof given === 'string' ? { 'webpack.config.js': given } : given),
});

/** Compares two folders as if the first were an earlier commit of the second. */
function compare(before: string | Files, after: string | Files) {
  const [old, { root }] = [createProject(filesOf(before)), createProject(filesOf(after))];
  const moved = (file: string) => file.replace(root, old.root);
  const disk: Disk = {
    stat: (file) => REAL_DISK.stat(moved(file)),
    read: (file) => REAL_DISK.read(moved(file)),
    list: (file) => REAL_DISK.list(moved(file)),
    realPath: (file) => file,
  };
  const diff = diffConfigs({ name: 'A', disk }, { name: 'B', disk: REAL_DISK }, { cwd: root });
  const text = formatDiff(diff, colorsFor({})).replaceAll(`${path.relative('.', root)}/`, '');
  return { diff, text };
}

const config = (body: string, head = '') => `${head}\nmodule.exports = (env, argv) => ({ ${body} });`;
const rules = (list: string, head = '') => config(`module: { rules: [${list}] }`, head);
const hook = (body: string) => ({
  'next.config.js': `module.exports = { webpack(config) { ${body} return config; } };`,
});
const WEBPACK = "const webpack = require('webpack');";

const ENV = `module.exports = () => Object.keys(process.env).filter((key) => /^APP_/.test(key))
  .reduce((all, key) => { all[key] = process.env[key]; return all; }, {});`;

describe('means the same', () => {
  test.each<[string, string | Files, string | Files]>([
    [
      'spellings of a loader',
      rules("{ test: /a/, loader: 'a-loader', options: { x: 1 } }, { test: /b/, use: 'b-loader' }"),
      rules(
        "{ test: [/a/], use: [{ loader: require.resolve('a-loader'), options: { x: 1 } }] }, { use: [{ loader: 'b-loader', options: {} }], test: /b/ }",
      ),
    ],
    [
      'a branch that is written another way',
      config(
        "plugins: argv.mode === 'production' ? [new webpack.A(), new webpack.B()] : [new webpack.C(), new webpack.B()]",
        WEBPACK,
      ),
      config(
        "plugins: [argv.mode !== 'production' ? new C({}) : new A(), new B()]",
        "const { A, B, C } = require('webpack');",
      ),
    ],
    [
      'a falsy item, filtered or not',
      config('plugins: [env.report && new webpack.A()].filter(Boolean)', WEBPACK),
      config('plugins: [env.report && new webpack.A()], resolve: {}', WEBPACK),
    ],
    [
      'rules for different files in another order',
      rules("{ test: /\\.css$/i, use: 'a' }, { test: /\\.(png|jpe?g)(\\?.*)?$/, use: 'b' }"),
      rules("{ test: /\\.(png|jpe?g)(\\?.*)?$/, use: 'b' }, { test: /\\.css$/i, use: 'a' }"),
    ],
    [
      'an unknown that moves to another file and variable',
      config('devServer: { port: Number(process.env.PORT) || 80 }'),
      {
        'webpack.config.js': config("devServer: { port: require('./port') }"),
        'port.js': 'const { PORT } = process.env; module.exports = Number(PORT) || 80;',
      },
    ],
    [
      'a function with other names, comments and types',
      config('externals: (request) => request === NAME', "const NAME = 'a';"),
      { 'webpack.config.ts': config('externals: (id: string) => /* ours */ id === own', "const own = 'a';") },
    ],
    [
      'a helper that loops over the environment',
      {
        'webpack.config.js': config("plugins: [new webpack.DefinePlugin(require('./env')())]", WEBPACK),
        'env.js': ENV,
      },
      {
        'webpack.config.js': config(
          'plugins: [new DefinePlugin(values())]',
          "const { DefinePlugin } = require('webpack'), values = require('./env');",
        ),
        'env.js': ENV,
      },
    ],
    [
      'what a package is given',
      "module.exports = require('preset')({ a: 1, b: 2 });",
      "const make = require('preset'); const b = 2; console.log(require('chalk').red('hi')); module.exports = make({ b, a: 1 });",
    ],
  ])('%s', (_, before, after) => {
    expect(compare(before, after).text).toMatch(/^No change/);
  });
});

describe('is a change', () => {
  test.each<[string, string | Files, string | Files, string]>([
    [
      'an option on one branch',
      rules("{ test: /a/, use: ['a', { loader: 'b', options: { x: 1 } }] }"),
      rules("{ test: /a/, use: ['a', { loader: 'b', options: { x: env.fast ? 2 : 1 } }] }"),
      '~ rule /a/ › b › options.x: 1 → 2  webpack.config.js:2\n      when env.fast\n',
    ],
    [
      'the order of loaders',
      rules("{ test: /a/, use: ['a', 'b'] }"),
      rules("{ test: /a/, use: ['b', 'a'] }"),
      '↕ rule /a/ › a: before b → after b',
    ],
    [
      'the order of rules that can meet',
      rules("{ oneOf: [{ test: /\\.module\\.css$/, use: 'a' }, { test: /\\.css$/, use: 'b' }] }"),
      rules("{ oneOf: [{ test: /\\.css$/, use: 'b' }, { test: /\\.module\\.css$/, use: 'a' }] }"),
      '↕ oneOf rule /\\.module\\.css$/: before /\\.css$/ → after /\\.css$/',
    ],
    [
      "a plugin's option",
      config("plugins: [new Html({ title: 'a' })]", "const Html = require('html-webpack-plugin');"),
      config("plugins: [new Page({ title: 'b' })]", "const Page = require('html-webpack-plugin');"),
      "~ plugin Page (html-webpack-plugin) › title: 'a' → 'b'",
    ],
    [
      'a query that webpack 5 passes as text',
      rules("{ test: /a/, use: 'a?map=true' }"),
      rules("{ test: /a/, loader: 'a', options: { map: true } }"),
      "options.map: 'true' → true",
    ],
    [
      'aliases of which the first wins',
      config("resolve: { alias: { 'a/b': '/1', a: '/2' } }"),
      config("resolve: { alias: { a: '/2', 'a/b': '/1' } }"),
      "↕ resolve.alias['a/b']: before 'a' → after 'a'",
    ],
    ["a host's key that is unset", hook(''), hook('config.devtool = undefined;'), '+ devtool: undefined'],
    [
      'a rule for a host',
      hook(''),
      hook("config.module.rules.push({ test: /a/, use: 'a' });"),
      "+ rule /a/: { use: ['a'] }",
    ],
    ['no minimizer at all', config(''), config('optimization: { minimizer: [] }'), '+ optimization.minimizer: []'],
    [
      'a variable that loaders read',
      config('', "process.env.BABEL_ENV = 'a';"),
      config('', "process.env.BABEL_ENV = 'b';"),
      "~ process.env.BABEL_ENV: 'a' → 'b'",
    ],
    [
      "a host's own setting",
      { 'next.config.js': 'module.exports = { basePath: "/a", webpack: (config) => config };' },
      { 'next.config.js': 'module.exports = { basePath: "/b", webpack(config) { return config; } };' },
      "the settings of Next.js › basePath: '/a' → '/b'",
    ],
  ])('%s', (_, before, after, says) => {
    const { diff, text } = compare(before, after);
    expect(text).toContain(says);
    expect([diff.changes.length, diff.doubts]).toEqual([1, []]);
  });
});

describe('cannot be known', () => {
  const pages = config("entry: require('glob').sync('./pages/*.js')");
  const preset = "module.exports = require('preset')();";
  test.each<[string, string | Files, string | Files]>([
    [
      "a function's variable",
      config('externals: (request) => request === NAME', "const NAME = 'a';"),
      config('externals: (request) => request === NAME', "const NAME = 'b';"),
    ],
    [
      'a call on a package that keeps state',
      "const E = require('encore'); E.addEntry('a'); module.exports = E.getConfig();",
      "const E = require('encore'); E.addEntry('b'); module.exports = E.getConfig();",
    ],
    [
      "a write into a package's config",
      "const c = require('preset')(); c.devtool = 'eval'; module.exports = c;",
      "const c = require('preset')(); c.devtool = false; module.exports = c;",
    ],
    [
      "a wrapper's options",
      "module.exports = require('wrap')({ entry: './a' }, { x: 1 });",
      "module.exports = require('wrap')({ entry: './a' }, { x: 2 });",
    ],
    [
      'a key that moves past a spread',
      config("devtool: false, ...require('base')"),
      config("...require('base'), devtool: false"),
    ],
    [
      'another item of an unknown list',
      config('mode: a', "const [a, b] = require('modes')();"),
      config('mode: b', "const [a, b] = require('modes')();"),
    ],
    [
      'a new file that a glob finds',
      { 'webpack.config.js': pages, 'pages/a.js': '' },
      { 'webpack.config.js': pages, 'pages/a.js': '', 'pages/b.js': '' },
    ],
    [
      'another version of the package that makes the config',
      { 'webpack.config.js': preset, ...manifest({ preset: '1' }) },
      { 'webpack.config.js': preset, ...manifest({ preset: '2' }) },
    ],
    [
      'another pattern for the variables to define',
      {
        'webpack.config.js': config("plugins: [new webpack.DefinePlugin(require('./env')())]", WEBPACK),
        'env.js': ENV,
      },
      {
        'webpack.config.js': config("plugins: [new webpack.DefinePlugin(require('./env')())]", WEBPACK),
        'env.js': ENV.replace('APP', 'SITE'),
      },
    ],
    ['a key that is deleted from a host', hook(''), hook('delete config.devtool;')],
    [
      "another pick of a host's plugins",
      hook('config.plugins = config.plugins.slice(1);'),
      hook('config.plugins = config.plugins.slice(2);'),
    ],
    [
      'another key that is left out of a spread',
      config('...rest', "const { a, ...rest } = require('base');"),
      config('...rest', "const { b, ...rest } = require('base');"),
    ],
    ['a config that did not parse', 'module.exports = {', config('')],
  ])('%s', (_, before, after) => {
    const { diff, text } = compare(before, after);
    expect(diff.doubts).not.toEqual([]);
    expect(text).not.toMatch(/no change/i);
  });
});

test('lists the imported files that get other loaders, by branch', () => {
  const sources = {
    'src/index.js': "import './a.svg'; import './b.svg?raw'; import './c.png';",
    'src/a.svg': '',
    'src/b.svg': '',
    'src/c.png': '',
  };
  const assets = "{ test: /\\.(svg|png)$/, type: 'asset' }";
  const { text } = compare(
    { ...sources, 'webpack.config.js': rules(assets) },
    {
      ...sources,
      'webpack.config.js': rules(
        `${assets}, env.icons && { test: /\\.svg$/, resourceQuery: { not: /raw/ }, use: 'svgo-loader' }`,
      ),
    },
  );
  expect(text).toContain('  1 file: type asset → svgo-loader, type asset\n      when env.icons\n      src/a.svg\n');
});

test('a program that really exports something else is never called the same', () => {
  const written = (text: string) =>
    new Map(
      compareRuns(text).map(({ env, real }) => [
        JSON.stringify(env),
        JSON.stringify(real, (_, value) =>
          value?.constructor?.name === 'Object'
            ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
            : value,
        ),
      ]),
    );
  let differing = 0;
  for (const seed of seeds(30)) {
    const random = randomFrom(seed);
    const before = generateProgram(random, seed % 2 === 0);
    const lines = before.split('\n');
    const at = 5 + random.below(lines.length - 7);
    const reworded = lines.with(
      at,
      lines[at].replace(/'[a-z]'|\b\d\b/, (text) => (text.length > 1 ? "'z'" : '7')),
    );
    const after = random
      .pick(lines.toSpliced(at, 1), lines.toSpliced(at, 2, lines[at + 1], lines[at]), reworded)
      .join('\n');
    const [olds, news] = [written(before), written(after)];
    expect(isSame(compare(before, `// A comment\n${before}`).diff), before).toBe(true);
    if (![...olds].some(([env, real]) => news.has(env) && news.get(env) !== real)) continue;
    differing += 1;
    expect(isSame(compare(before, after).diff), `${seed}\n${before}\n\n${after}`).toBe(false);
  }
  expect(differing).toBeGreaterThan(3);
});
