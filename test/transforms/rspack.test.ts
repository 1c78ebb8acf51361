// Each project is built with real webpack, moved to Rspack and built with that, and what it does is compared.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'acorn';
import { expect, test } from 'vitest';
import { CLEAN_ENV, createProject, REPOSITORY } from '../support/cli.js';
import { migrateFolder } from '../support/migrate.js';
import { build } from '../support/webpack.js';

const logs = (built) => built.run().logs;
const EXTRACT = "const Extract = require('mini-css-extract-plugin');";

const CASES = {
  'a library exports what it did': {
    config: "output: { library: 'Tides', libraryTarget: 'umd', libraryExport: 'default' }",
    files: { 'src/index.js': 'export default 12;' },
    observe: (built) => built.run().window.Tides,
    expected: 12,
  },
  'extracted CSS keeps its hacks, and scripts their licence': {
    top: EXTRACT,
    config: `mode: 'production', plugins: [new Extract()],
      module: { rules: [{ test: /\\.css$/, use: [Extract.loader, 'css-loader'] }] }`,
    files: { 'src/index.js': "/*! MIT */ require('./a.css'); console.log(1);", 'src/a.css': 'a { top: 0; *zoom: 1 }' },
    observe: (built) => [built.read('main.css').trim(), built.read('main.js.LICENSE.txt').trim()],
    expected: ['a { top: 0; *zoom: 1 }', '/*! MIT */'],
  },
  'the minimizer keeps class names and drops logging': {
    top: "const Terser = require('terser-webpack-plugin');",
    config: `mode: 'production', optimization: { minimizer: [
      new Terser({ terserOptions: { keep_classnames: true, compress: { drop_console: true } } }),
    ] }`,
    files: { 'src/index.js': 'class Tide {}\nwindow.kind = new Tide().constructor.name;\nconsole.log(1);\nexport {};' },
    observe: (built) => [built.run().window.kind, logs(built)],
    expected: ['Tide', []],
  },
  'the same files are copied': {
    top: "const Copy = require('copy-webpack-plugin');",
    config:
      "plugins: [new Copy({ patterns: ['static', { from: 'texts/**/*', to: 'all', globOptions: { ignore: ['**/*.md'] } }] })]",
    files: { 'static/.well': '', 'texts/deep/a.txt': '', 'texts/b.md': '' },
    observe: ({ files }) => files,
    expected: ['.well', 'all/texts/deep/a.txt', 'main.js'],
  },
  'a catch-all rule leaves data URLs alone': {
    config: `output: { publicPath: '/' }, module: { rules: [{ oneOf: [
      { test: /\\.css$/, use: ['style-loader', 'css-loader'] },
      { exclude: [/^$/, /\\.js$/], type: 'asset/resource' },
    ] }] }`,
    files: { 'src/index.js': "import './a.css';", 'src/a.css': 'a { background: url(data:image/png;base64,YQ==) }' },
    observe: ({ files }) => files,
    expected: ['main.js'],
  },
  'built-in CSS is still emitted': {
    config: 'experiments: { css: true }',
    files: { 'src/index.js': "import './a.css';", 'src/a.css': 'a { top: 0 }' },
    observe: (built) => built.read('main.css').includes('top: 0'),
    expected: true,
  },
  'paths from a tsconfig resolve, and the cache and ids are accepted': {
    top: "const Paths = require('tsconfig-paths-webpack-plugin');",
    config: `resolve: { plugins: [new Paths({ configFile: 'paths.json', extensions: ['.js'] })] },
      cache: { type: 'filesystem', cacheDirectory: __dirname + '/.cache', buildDependencies: { config: [__filename] } },
      optimization: { moduleIds: 'size' }`,
    files: {
      'paths.json': { compilerOptions: { baseUrl: '.', paths: { '@lib/*': ['src/lib/*'] } } },
      'src/index.js': "console.log(require('@lib/a'));",
      'src/lib/a.js': 'module.exports = 1;',
    },
    observe: logs,
    expected: [1],
  },
  "SWC compiles down to ES5, as Babel's preset did": {
    swc: true,
    config: "target: ['web', 'es5'], module: { rules: [{ test: /\\.js$/, use: 'babel-loader' }] }",
    files: {
      '.babelrc': { presets: ['@babel/preset-env'] },
      'src/index.js': 'const twice = (a) => a ** 2;\nconsole.log(twice?.(3));',
    },
    observe: (built) => [parse(built.read('main.js'), { ecmaVersion: 5 }).type, logs(built)],
    expected: ['Program', [9]],
  },
  'SWC compiles TSX and class fields as TypeScript did': {
    swc: true,
    config:
      "entry: './src/a.tsx', module: { rules: [{ test: /\\.tsx$/, loader: 'ts-loader', options: { transpileOnly: true } }] }",
    files: {
      'tsconfig.json': {
        compilerOptions: { target: 'es2019', module: 'esnext', jsx: 'react', jsxFactory: 'h', rootDir: '.' },
      },
      'src/a.tsx': 'const h = (tag: string) => tag;\nclass A { b?: number }\nconsole.log(<p />, Object.keys(new A()));',
    },
    observe: logs,
    expected: [['p', []]],
  },
};

function projectOf({ top = '', config, files = {} }, script = 'webpack') {
  return createProject({
    'package.json': { scripts: { build: script }, devDependencies: { webpack: '^5.114.1', 'webpack-cli': '^6.0.1' } },
    'webpack.config.js': `${top}\nmodule.exports = { ${config} };\n`,
    'src/index.js': "console.log('ran');",
    ...files,
  });
}

test.each(Object.entries(CASES))('%s', async (_, spec) => {
  const project = projectOf(spec);
  expect(spec.observe(await build(project))).toEqual(spec.expected);

  const { findings } = await migrateFolder(project.root, { to: 'rspack' });
  if (spec.swc) {
    await migrateFolder(project.root, { only: ['rs-swc'] });
    expect(project.read('rspack.config.js')).toContain('builtin:swc-loader');
  }

  expect(findings.filter(({ kind }) => kind === 'manual')).toEqual([]);
  expect(spec.observe(await build(project, { rspack: true }))).toEqual(spec.expected);
});

const withPackages = (project) => {
  fs.symlinkSync(path.join(REPOSITORY, 'node_modules'), path.join(project.root, 'node_modules'), 'junction');
  return project;
};

test('a script that left NODE_ENV unset takes the same branch', async () => {
  const config = "mode: 'none', output: { filename: process.env.NODE_ENV === 'production' ? 'live.js' : 'draft.js' }";
  const project = projectOf({ config }, 'webpack --progress');
  await migrateFolder(project.root, { to: 'rspack' });
  const env = { ...CLEAN_ENV, NODE_ENV: undefined };
  expect(spawnSync('npm', ['run', 'build'], { cwd: withPackages(project).root, env }).status).toBe(0);
  expect(fs.readdirSync(path.join(project.root, 'dist'))).toEqual(['draft.js']);
});

test('a project on Rspack is held against Rspack, and `explain`, `edit` and `--verify` work on it', async () => {
  const rules = "module: { rules: [{ test: /\\.css$/, use: [Extract.loader, 'css-loader'] }] }";
  const files = { 'src/index.js': "import './a.css';", 'src/a.css': 'a { top: 0 }' };
  const project = withPackages(
    projectOf({ top: EXTRACT, config: `lazyCompilation: false, plugins: [new Extract()], ${rules}`, files }),
  );
  expect(project.run(['migrate', '--to', 'rspack', '--verify'])).toMatchObject({ status: 0 });
  expect(project.run(['migrate', '--check'])).toMatchObject({ status: 0 });
  expect(project.run(['explain', 'src/a.css']).stdout).toMatch(/certain\s+@rspack\/core[^]*css-loader/);

  project.run(['edit', 'set-option', 'sourceMap', 'true', '--loader', 'css-loader']);
  expect(project.read('rspack.config.js')).toContain('sourceMap: true');
});

test('`explain` ignores the conditions that Rspack ignores', async () => {
  const config =
    "module.exports = { module: { rules: [{ test: /\\.txt$/, glob: '**/docs/*', type: 'asset/resource' }] } };";
  const project = createProject({
    'rspack.config.js': config,
    'src/index.js': "import './a.txt';",
    'src/a.txt': 'a b',
  });
  expect((await build(project, { rspack: true })).files).toContainEqual(expect.stringMatching(/\.txt$/));
  expect(project.run(['explain', 'src/a.txt']).stdout).toContain('asset/resource');
});
