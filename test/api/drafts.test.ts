import { createRequire } from 'node:module';
import path from 'node:path';
import { types } from 'recast';
import { describe, expect, test, vi } from 'vitest';
import * as api from '../../src/api/index.js';

const { chain, findUseItems, firstRule, firstUseItem, transformSource } = api;
const webpack = createRequire(import.meta.url)('webpack');

const PROD = "const prod = process.env.NODE_ENV === 'production';\n";
const config = (body: string, head = '') => `${head}module.exports = { ${body} };\n`;
const rules = (list: string, head = '') => config(`module: { rules: [${list}] }`, head);
const HTML = "const Html = require('html-webpack-plugin');\n";
const MERGE = "const { merge } = require('webpack-merge');\nconst base = { mode: 'none', plugins: [a] };\n";
const EXTRACT = "const Extract = require('extract-text-webpack-plugin');\n";

/** A name, the source, the codemod, and the exact text afterwards. */
const CASES: [string, string, api.Codemod, string][] = [
  [
    'assignment and delete',
    config("mode: 'none', bail: true"),
    (c) => ((c.mode = 'production'), delete c.bail),
    config("mode: 'production'"),
  ],
  [
    'an equal value keeps its spelling',
    config('parallelism: 2 * 4'),
    (c) => (c.parallelism = 8),
    config('parallelism: 2 * 4'),
  ],
  [
    'later reads see earlier writes',
    config('output: {}'),
    (c) => {
      const resolve = (c.resolve = { extensions: ['.js'] });
      c.output.filename = 'a.js';
      resolve.extensions.push(path.extname(c.output.filename) + 'x');
    },
    config("output: { filename: 'a.js' }, resolve: { extensions: ['.js', '.jsx'] }"),
  ],
  [
    'a spread keeps the source text',
    rules("{ test: /a/, loader: require.resolve('x') }"),
    (c) => c.module.rules.push({ ...c.module.rules[0], test: /b/ }),
    rules("{ test: /a/, loader: require.resolve('x') }, { test: /b/, loader: require.resolve('x') }"),
  ],
  [
    'a swap',
    config('name: process.env.A, target: process.env.B'),
    (c) => ([c.name, c.target] = [c.target, c.name]),
    config('name: process.env.B, target: process.env.A'),
  ],
  [
    'a moved rule takes its comment along',
    'module.exports = { module: { rules: [\n  // first\n  { test: /a/ },\n  { test: /b/ },\n  { test: /c/ },\n] } };\n',
    (c) => c.module.rules.push(c.module.rules.shift()),
    'module.exports = { module: { rules: [\n  { test: /b/ },\n  { test: /c/ },\n  // first\n  { test: /a/ },\n] } };\n',
  ],
  [
    'a returned copy',
    config("output: { path: '/a' }"),
    (c) => ({ ...c, output: { ...c.output, clean: true } }),
    config("output: { path: '/a', clean: true }"),
  ],
  [
    'a spread of keys that cannot be seen',
    config("resolve: { alias: { ...require('aliases') } }"),
    (c) => (c.resolve.alias = { ...c.resolve.alias, a: 'b' }),
    config("resolve: { alias: { ...require('aliases'), a: 'b' } }"),
  ],
  [
    'a replaced rule keeps its condition',
    rules('prod && { test: /a/ }', PROD),
    (c) => api.replaceRule(c, { file: 'a' }, { type: 'json' }),
    rules("prod && { type: 'json' }", PROD),
  ],
  [
    'a pushed rule does not inherit the condition of a deleted one',
    rules('{ test: /\\.js$/ }, prod && { test: /\\.css$/ }', PROD + 'console.log(prod);\n'),
    (c) => (c.module.rules.pop(), c.module.rules.push({ type: 'json' })),
    rules("{ test: /\\.js$/ }, { type: 'json' }", PROD + 'console.log(prod);\n'),
  ],
  [
    'a new loader name does not inherit the condition of an equal one',
    rules("{ use: [prod && 'a-loader'] }", PROD),
    (c) => api.insertAfterRule(c, { loader: 'a-loader' }, { use: ['a-loader', 'b-loader'] }),
    rules("{ use: [prod && 'a-loader'] }, { use: ['a-loader', 'b-loader'] }", PROD),
  ],
  [
    'one arm of a choice',
    rules("{ use: [prod ? 'a-loader' : 'b-loader'] }", PROD),
    (c) => api.replaceUseItem(c, { loader: 'b-loader' }, 'c-loader'),
    rules("{ use: [prod ? 'a-loader' : 'c-loader'] }", PROD),
  ],
  [
    'a write to a choice between objects goes to each',
    config('output: prod ? { a: 1 } : { b: 2 }', PROD),
    (c) => (c.output.clean = true),
    config('output: prod ? { a: 1, clean: true } : { b: 2, clean: true }', PROD),
  ],
  [
    'inside extract()',
    rules("{ use: Extract.extract({ use: ['a-loader', 'c-loader'] }) }", EXTRACT),
    (c) => api.insertAfterUseItem(c, { loader: 'a-loader' }, 'b-loader'),
    rules("{ use: Extract.extract({ use: ['a-loader', 'b-loader', 'c-loader'] }) }", EXTRACT),
  ],
  [
    'a spread is overridden, not changed',
    rules('{ ...base }, { ...base }', "const base = { type: 'json' };\n"),
    (c) => (c.module.rules[0].type = 'asset'),
    rules("{ ...base, type: 'asset' }, { ...base }", "const base = { type: 'json' };\n"),
  ],
  [
    'one of two merges gets its own part',
    `${MERGE}module.exports = [merge({}, base, { name: 'a' }), merge({}, base, { name: 'b' })];\n`,
    (c, { code }) => c.name === 'b' && ((c.mode = 'production'), c.plugins.push(code`b`)),
    `${MERGE}module.exports = [merge({}, base, { name: 'a' }), merge({}, base, { name: 'b', mode: 'production', plugins: [b] })];\n`,
  ],
  [
    'a list that two configs share gains an item once',
    'const plugins = [];\nmodule.exports = [{ plugins }, { plugins }];\n',
    (c, { code }) => c.plugins.push(code`a`),
    'const plugins = [a];\nmodule.exports = [{ plugins }, { plugins }];\n',
  ],
  [
    'code keeps values as values',
    config(''),
    (c, { code }) => (c.name = code`f(/(a);/, ${"it's"})`),
    config('name: f(/(a);/, "it\'s")'),
  ],
  [
    'imports',
    'export default { plugins: [] };\n',
    (c, { imports }) => c.plugins.push(new (imports('clean-webpack-plugin', 'CleanWebpackPlugin'))()),
    "import { CleanWebpackPlugin } from 'clean-webpack-plugin';\n\nexport default { plugins: [new CleanWebpackPlugin()] };\n",
  ],
  [
    'a recast node',
    config("mode: 'none'"),
    (c, { j }) => Object.assign(c, { name: types.builders.callExpression(j.identifier('f'), [j.literal('a')]) }),
    config("mode: 'none', name: f('a')"),
  ],
  [
    'a function',
    config("mode: 'none'"),
    (c) => (c.externals = new Function('return (a) => a.b')()),
    config("mode: 'none', externals: (a) => a.b"),
  ],
  [
    "a path in the project is written from the file's folder",
    config("mode: 'none'", "const path = require('path');\n"),
    (c, { root }) => (c.context = path.join(root, 'src')),
    config("mode: 'none', context: path.resolve(__dirname, 'src')", "const path = require('path');\n"),
  ],
  [
    'a plugin by its class name, with its import',
    config('plugins: [new Html()]', HTML),
    (c) => (c.plugins = c.plugins.filter((plugin) => plugin.constructor.name !== 'HtmlWebpackPlugin')),
    config('plugins: []'),
  ],
  [
    "chain taps a plugin's arguments",
    config('plugins: [new Html({ a: 1 + 1 })]', HTML),
    (c) =>
      chain(c)
        .plugin('HtmlWebpackPlugin')
        .tap(([options]) => [{ ...options, b: 2 }]),
    config('plugins: [new Html({ a: 1 + 1, b: 2 })]', HTML),
  ],
  [
    'a real plugin, and instanceof',
    config(
      'plugins: [new webpack.ProgressPlugin(), new webpack.NoEmitOnErrorsPlugin()]',
      "const webpack = require('webpack');\n",
    ),
    (c) =>
      (c.plugins[c.plugins.findIndex((each) => each instanceof webpack.NoEmitOnErrorsPlugin)] =
        new webpack.DefinePlugin({ A: 1 })),
    config(
      'plugins: [new webpack.ProgressPlugin(), new webpack.DefinePlugin({ A: 1 })]',
      "const webpack = require('webpack');\n",
    ),
  ],
  [
    'chain finds the package of a real class',
    config("plugins: require('others')", "const webpack = require('webpack');\n"),
    (c) =>
      chain(c)
        .plugin('limit')
        .use(webpack.optimize.LimitChunkCountPlugin, [{ maxChunks: 1 }]),
    config(
      "plugins: [...require('others'), new webpack.optimize.LimitChunkCountPlugin({ maxChunks: 1 })]",
      "const webpack = require('webpack');\n",
    ),
  ],
];

test.each(CASES)('%s', (_name, source, codemod, expected) => {
  expect(transformSource(source, codemod)).toBe(expected);
});

test("a host's hook gets statements", () => {
  const hook = (body: string) => `module.exports = {\n  webpack(config) {\n${body}    return config;\n  },\n};\n`;
  const codemod = (c) => {
    c.module.rules.push({ test: /a/ });
    c.resolve.alias = { ...c.resolve.alias, a: 'b' };
  };
  expect(transformSource(hook(''), codemod, { path: 'next.config.js' })).toBe(
    hook("    config.module.rules.push({ test: /a/ });\n    config.resolve.alias.a = 'b';\n"),
  );
});

describe('what cannot be known', () => {
  const source = `${PROD}module.exports = {\n  devtool: prod ? false : 'eval',\n  output: require('outputs').main,\n  resolve: { ...require('more') },\n};\n`;

  test.each([
    [(c) => `${c.devtool}`, 3, "it depends on whether process.env.NODE_ENV === 'production'"],
    [(c) => c.output.path, 4, 'it comes from the package outputs'],
    [(c) => (c.output.path = '/a'), 4, 'it comes from the package outputs'],
    [(c) => ({ ...c.output }), 4, 'it comes from the package outputs'],
    [(c) => Object.keys(c.resolve), 5, 'Some keys of `resolve`'],
  ])('throws with its location when used: %s', (codemod, line, reason) => {
    const location = expect.objectContaining({ line });
    expect(() => transformSource(source, codemod)).toThrow(
      expect.objectContaining({ message: expect.stringContaining(reason), location }),
    );
  });

  test('can be tested for, and settled by a scenario', () => {
    const seen = [];
    const look = (c) => seen.push(api.isKnown(c.devtool) && c.devtool);
    transformSource(source, look);
    transformSource(source, look, { scenario: { mode: 'development' } });
    expect(seen).toEqual([false, 'eval']);
  });
});

describe('refusals', () => {
  const outside = 1;
  test.each([
    [
      'a plugin that loses its arguments',
      config(''),
      (c) => (c.plugins = [new webpack.BannerPlugin('a')]),
      'This BannerPlugin cannot be written',
    ],
    ['a closure', config(''), (c) => (c.externals = () => outside), 'it uses `outside` from outside itself'],
    ['a cycle', config(''), (c) => ((c.a = []), c.a.push(c.a)), 'contains itself'],
    ['code that is not an expression', config(''), (c, { code }) => (c.name = code`a b`), /expression|Syntax/],
    [
      'a copy that would lose its condition',
      `${PROD}const c = { plugins: [] };\nif (prod) c.plugins.push({ a: 1 });\nmodule.exports = c;\n`,
      (c) => (c.optimization = { minimizer: [c.plugins[0]] }),
      'only under a condition',
    ],
    [
      'an edit that other code would feel',
      "const output = { filename: 'a.js' };\nmodule.exports = { output, name: output.filename };\n",
      (c) => (c.output.filename = 'b.js'),
      'would not leave `config.name`',
    ],
    ['a config that cannot be seen', "module.exports = require('preset')();", () => {}, 'cannot be seen'],
  ])('%s', (_name, source, codemod, message) => {
    expect(() => transformSource(source, codemod)).toThrow(message);
  });
});

describe('questions', () => {
  const head = "const css = { loader: 'css-loader' };\n";
  const list = '{ test: /a/, use: [css] }, { test: /b/, use: [css] }';
  const changed = rules(list, head.replace(' }', ', options: {} }'));
  const first = (c) => (firstUseItem(c, { loader: 'css-loader' }).options = {});

  test.each([
    [true, changed],
    [false, rules(list, head)],
  ])('a write to a shared value, answered with %s', (answer, expected) => {
    const onQuestion = vi.fn(() => answer);
    expect(transformSource(rules(list, head), first, { onQuestion })).toBe(expected);
    expect(onQuestion.mock.calls).toMatchObject([
      [{ kind: 'shared', message: expect.stringContaining('module.rules[1]'), location: { line: 1 } }],
    ]);
  });

  test('with no callback, it throws', () => {
    expect(() => transformSource(rules(list, head), first)).toThrow(api.UnansweredQuestion);
  });

  test('the same write through every rule is no question', () => {
    const all = (c) => findUseItems(c, { loader: 'css-loader' }).forEach((item) => (item.options = {}));
    expect(transformSource(rules(list, head), all)).toBe(changed);
    const helper = (item: string) => rules('{ use: [css()] }, { use: [css()] }', `const css = () => (${item});\n`);
    expect(transformSource(helper("{ loader: 'css-loader' }"), all)).toBe(
      helper("{ loader: 'css-loader', options: {} }"),
    );
    expect(() => transformSource(helper("{ loader: 'css-loader' }"), first)).toThrow('also serves');
  });

  test.each([
    [true, "{ test: require('patterns').css, layer: 'x' }, { test: /css/ }"],
    [false, "{ test: require('patterns').css }, { test: /css/, layer: 'x' }"],
  ])('an unclear match, answered with %s', (answer, expected) => {
    const source = rules("{ test: require('patterns').css }, { test: /css/ }");
    const codemod = (c) => (firstRule(c, { file: 'a.css' }).layer = 'x');
    expect(transformSource(source, codemod, { onQuestion: ({ kind }) => kind === 'match' && answer })).toBe(
      rules(expected),
    );
  });
});
