import { describe, expect, test } from 'vitest';
import { discoverProjects } from '../../src/project/discover.js';
import { lintProject } from '../../src/review/lint/lint.js';
import { catalogue } from '../../transforms/index.js';
import { checksWith } from '../../transforms/lint/index.js';
import { createProject, type Files } from '../support/cli.js';

const MINI = "const Mini = require('mini-css-extract-plugin');";
const WEBPACK = "const webpack = require('webpack');";
const IMPORTS = {
  'src/index.js': "import './a.css'; import './b.png';",
  'src/a.css': 'a { color: red; }',
  'src/b.png': '',
};
const config = (body: string, head = '') => `${head}\nmodule.exports = (env, argv) => ({ ${body} });\n`;
const rules = (list: string, head = '', more = '') => config(`module: { rules: [${list}] }${more}`, head);
const declaring = (devDependencies: object) => ({
  'package.json': { devDependencies: { webpack: '^5.100.0', ...devDependencies } },
});

function lint(id: string, text: string, files: Files = {}, fix = false) {
  const { root, path } = createProject({ ...declaring({}), ...IMPORTS, 'webpack.config.js': text, ...files });
  const [project] = discoverProjects({ cwd: root });
  const checks = checksWith(catalogue.transforms).filter((check) => check.id === id);
  const { problems } = lintProject(project, catalogue, checks, { fix });
  return { problems, text: project.workspace.read(path('webpack.config.js')).text };
}

const REACT = {
  ...declaring({ webpack: '5.114.1', 'react-dom': '^18.2.0' }),
  'src/index.js': "import 'react-dom/client';",
};
const CSS = "{ test: /\\.css$/, use: ['style-loader', 'css-loader'] }";

/** Each check, with configs that have the mistake and configs that only look as if they had. */
const CASES: Record<string, { wrong: [string, Files?][]; right: [string, Files?][] }> = {
  'shadowed-rule': {
    wrong: [
      [rules("{ oneOf: [{ test: /\\.css$/ }, { test: /\\.scss$/ }, { test: /\\.module\\.s?css$/, use: 'a' }] }")],
      [rules("{ test: /\\.svg$/, oneOf: [{ type: 'asset' }, { resourceQuery: /raw/, use: 'a' }] }")],
    ],
    right: [
      [rules('{ oneOf: [{ test: /\\.css$/, exclude: /\\.module\\.css$/ }, { test: /\\.module\\.css$/ }] }')],
      [rules('{ oneOf: [env.plain && { test: /\\.css$/ }, { test: /\\.module\\.css$/ }] }')],
      [rules('{ oneOf: [{ test: /\\.css$/, issuer: /a/ }, { test: /\\.css$/ }] }')],
    ],
  },
  'dead-rule': {
    wrong: [
      [rules('{ test: /\\.svg\\?raw$/ }')],
      [rules('{ test: /\\.css$/, rules: [{ test: /\\.scss$/ }] }')],
      [rules("{ test: /\\.js$/, exclude: '/node_modules/' }")],
      [rules("{ test: /\\.js$/, include: 'src' }"), declaring({ webpack: '^4.46.0' })],
    ],
    right: [[rules('{ test: /\\.woff2?(\\?v=\\d+)?$/i, include: /node_modules[\\\\/](?!a)/ }')]],
  },
  'missing-include': {
    wrong: [[rules("{ include: [__dirname + '/src', __dirname + '/lib'] }")]],
    right: [[rules("{ include: [__dirname + '/made/icons', __dirname + '/src/ind'] }"), { '.gitignore': 'made/\n' }]],
  },
  'regexp-flag': {
    wrong: [[rules('{ exclude: [/a/y] }')]],
    right: [[rules("{ test: /a/i, options: { b: /b/g }, loader: 'a' }")]],
  },
  'loader-twice': {
    wrong: [
      [rules('...own, ...own', `const own = [${CSS}];`)],
      [rules(`${CSS}, argv.mode === 'production' && { test: /a\\.css$/, use: 'css-loader' }`)],
    ],
    right: [
      [rules(`env.a && ${CSS}, env.b && ${CSS}`)],
      [rules(`${CSS}, { test: require('pattern'), use: 'css-loader' }`)],
      [rules(`${CSS}, { test: /\\.css$/, resourceQuery: /raw/, use: 'css-loader' }`)],
    ],
  },
  'asset-twice': {
    wrong: [
      [rules("{ test: /\\.png$/, use: 'file-loader' }, { test: /\\.(png|gif)$/, type: 'asset' }")],
      [
        rules(`${CSS}, { test: /\\.png$/, use: 'file-loader' }`),
        { ...declaring({ 'css-loader': '^6.0.0' }), 'src/a.css': 'a { background: url(b.png); }' },
      ],
    ],
    right: [[rules("{ test: /\\.png$/, use: 'file-loader', type: 'javascript/auto' }")]],
  },
  'loader-order': {
    wrong: [[rules("{ test: /\\.css$/, use: 'css-loader' }, { test: /\\.css$/, use: 'style-loader' }")]],
    right: [
      [rules("{ use: ['style-loader', 'css-loader', 'sass-loader', 'postcss-loader'] }")],
      [rules("{ use: ['postcss-loader', 'extract-loader', 'css-loader'] }")],
    ],
  },
  'unhandled-file': {
    wrong: [[rules(CSS)]],
    right: [
      [rules("{ test: /\\.png$/, type: 'asset' }")],
      [rules(CSS, '', ", plugins: [new (require('images-plugin'))()]")],
      [`module.exports = require('wrap')({ entry: './src' });`],
    ],
  },
  'missing-plugin': {
    wrong: [
      [rules('{ use: Mini.loader }', MINI, ", plugins: argv.mode === 'production' ? [new Mini()] : []")],
      [rules("{ loader: 'babel-loader', options: { plugins: [env.hot && require.resolve('react-refresh/babel')] } }")],
    ],
    right: [
      [
        rules(
          "{ use: argv.mode === 'production' && Mini.loader }",
          MINI,
          ", plugins: [process.env.NODE_ENV === 'production' && new Mini()]",
        ),
      ],
      [rules("{ use: 'vue-loader' }"), declaring({ 'vue-loader': '^14.0.0' })],
      [rules('{ use: Mini.loader }', MINI, ", plugins: [...require('preset').plugins]")],
    ],
  },
  'plugin-twice': {
    wrong: [[config("plugins: [new webpack.BannerPlugin('a'), env.a && new webpack.BannerPlugin('a')]", WEBPACK)]],
    right: [[config("plugins: ['a', 'b'].map((text) => new webpack.BannerPlugin(text))", WEBPACK)]],
  },
  'whole-environment': {
    wrong: [
      'process.env',
      "JSON.stringify({ ...process.env, A: 'a' })",
      'Object.keys(process.env).reduce((all, key) => ({ ...all, [key]: JSON.stringify(process.env[key]) }), {})',
    ].map((value) => [config(`plugins: [new webpack.DefinePlugin({ 'process.env': ${value} })]`, WEBPACK)]),
    right: [
      [config("plugins: [new webpack.DefinePlugin({ 'process.env': JSON.stringify({ A: process.env.A }) })]", WEBPACK)],
      [
        config(
          "target: 'node', plugins: [new webpack.DefinePlugin({ 'process.env': JSON.stringify(process.env) })]",
          WEBPACK,
        ),
      ],
    ],
  },
  'undeclared-package': {
    wrong: [[rules("{ use: 'css-loader' }")], [config('plugins: [new Mini()]', MINI)]],
    right: [[rules("{ use: 'own-loader' }", '', ", resolveLoader: { modules: ['loaders'] }")]],
  },
  'unused-package': {
    wrong: [[config(''), declaring({ 'raw-loader': '^4.0.0' })]],
    right: [
      [config(''), { ...declaring({ 'raw-loader': '^4.0.0' }), 'src/index.js': "import 'raw-loader!./a.css';" }],
      [rules("{ use: 'url-loader' }"), declaring({ 'url-loader': '^4.0.0', 'file-loader': '^6.0.0' })],
    ],
  },
  'invalid-option': {
    wrong: [
      [config("output: { jsonpFunction: 'a' }")],
      [rules("{ loader: 'css-loader', options: { minimize: true } }"), declaring({ 'css-loader': '^7.0.0' })],
    ],
    right: [
      [config("output: { jsonpFunction: 'a' }"), declaring({ webpack: '^4.46.0' })],
      [
        'module.exports = { entry: "./src", ours: 1 };',
        { 'build.js': "const config = require('./webpack.config'); delete config.ours; require('webpack')(config);" },
      ],
    ],
  },
  'bad-release': {
    wrong: [[config(''), REACT]],
    right: [
      [config("mode: 'development'"), REACT],
      [config("optimization: { minimizer: [new (require('terser-webpack-plugin'))()] }"), REACT],
    ],
  },
};

describe.each(Object.entries(CASES))('%s', (id, { wrong, right }) => {
  test.each(wrong.map(([text, files]) => ({ text, files })))('finds $text', ({ text, files }) => {
    expect(lint(id, text, files).problems).toHaveLength(1);
  });
  test.each(right.map(([text, files]) => ({ text, files })))('accepts $text', ({ text, files }) => {
    expect(lint(id, text, files).problems).toEqual([]);
  });
});

test.each([
  [
    'regexp-flag',
    rules('{ test: styles }', 'const styles = /a/gi;'),
    rules('{ test: styles }', 'const styles = /a/i;'),
  ],
  [
    'loader-order',
    rules("{ use: [{ loader: 'css-loader' }, env.a ? Mini.loader : 'style-loader', 'sass-loader'] }", MINI),
    rules("{ use: [env.a ? Mini.loader : 'style-loader', { loader: 'css-loader' }, 'sass-loader'] }", MINI),
  ],
  [
    'loader-order',
    config("module: { loaders: [{ loader: 'css?a!style' }] }"),
    config("module: { loaders: [{ loader: 'style!css?a' }] }"),
  ],
  [
    'missing-plugin',
    rules('{ use: Mini.loader }', MINI),
    rules('{ use: Mini.loader }', MINI, ', plugins: [new Mini()]'),
  ],
  ['plugin-twice', config('plugins: [new Mini(), new Mini({})]', MINI), config('plugins: [new Mini()]', MINI)],
])('fixes %s', (id, before, after) => {
  expect(lint(id, before, {}, true)).toEqual({ problems: [], text: after });
});

test('leaves a flag that other code counts on', () => {
  const text = rules('{ test: dots }', "const dots = /\\./g; exports.name = 'a.b'.replace(dots, '');");
  expect(lint('regexp-flag', text, {}, true)).toMatchObject({ problems: [{ isFixable: false }], text });
});

test('a comment silences one line, for one check or for all', () => {
  const lines = [
    '// webpack-codemod-disable-next-line regexp-flag -- on purpose',
    '{ test: /a/g },',
    '{ test: /b/g }, // webpack-codemod-disable-line',
    '{ test: /c/g }, /* webpack-codemod-disable-line dead-rule */',
  ];
  const { problems } = lint('regexp-flag', rules(`\n${lines.join('\n')}\n`));
  expect(problems.map(({ locations }) => locations[0].line)).toEqual([6]);
});

test('the command reports, previews and fixes', () => {
  const project = createProject({ ...declaring({}), 'webpack.config.js': rules('{ test: /a/g }') });
  const found = project.run(['lint', '--format', 'github']);
  expect(found).toMatchObject({ status: 1, stdout: expect.stringContaining('::error file=webpack.config.js,line=2') });
  expect(project.run(['lint', '--only', 'nope']).status).toBe(2);
  expect(project.run(['lint', '--dry-run'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('{ test: /a/ }'),
  });
  expect(JSON.parse(project.run(['lint', '--fix', '--json']).stdout)).toMatchObject({
    written: true,
    problems: [],
    fixed: [{ id: 'regexp-flag' }],
  });
  expect(project.read('webpack.config.js')).toBe(rules('{ test: /a/ }'));
});
