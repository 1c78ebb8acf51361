// Each project is built with real webpack before and after `--native`, and what it does is compared.
import { describe, expect, test } from 'vitest';
import { createProject } from '../support/cli.js';
import { migrateFolder } from '../support/migrate.js';
import { build } from '../support/webpack.js';

interface Case {
  packages: string[];
  top?: string;
  config: string;
  files?: object;
  mode?: string;
  /** Packages that are still declared afterwards. */
  left?: string[];
  observe(built: Awaited<ReturnType<typeof build>>): unknown;
  expected: unknown;
}

const logs = (built) => built.run().logs;
const contents = (built) =>
  Object.fromEntries(built.files.filter((name) => name !== 'main.js').map((name) => [name, built.read(name)]));
const squeeze = (css) => css.replace(/\/\*[^]*?\*\/|\s/g, '');
const TS_CONFIG = {
  compilerOptions: { target: 'esnext', module: 'esnext', moduleResolution: 'bundler', rootDir: '.' },
};

const CASES: Record<string, Case> = {
  'native-clean': {
    packages: ['clean-webpack-plugin'],
    top: "const { CleanWebpackPlugin } = require('clean-webpack-plugin');",
    config:
      "output: { path: __dirname + '/dist' }, plugins: [new CleanWebpackPlugin({ cleanOnceBeforeBuildPatterns: ['**/*', '!index.php'] })]",
    files: { 'dist/old.js': '', 'dist/index.php': '', 'dist/index.php.bak': '' },
    observe: (built) => built.files,
    expected: ['index.php', 'main.js'],
  },
  'native-copy': {
    packages: ['copy-webpack-plugin'],
    top: "const Copy = require('copy-webpack-plugin');",
    config: `plugins: [new Copy({ patterns: [
      'static',
      { from: 'texts/**/*', to: 'all', globOptions: { ignore: ['**/*.draft'] } },
      { from: '**/*.md', context: 'texts', to: 'flat/[name][ext]' },
      { from: 'texts/deep/b.md', to: 'renamed.txt' },
      { from: 'texts/deep/b.md', to: __dirname + '/dist/one' },
    ] })]`,
    files: {
      'static/.well': 'w',
      'static/s/a.txt': 'a',
      'texts/deep/b.md': 'b',
      'texts/c.draft': 'c',
      'texts/.hidden': 'h',
    },
    observe: contents,
    expected: {
      '.well': 'w',
      's/a.txt': 'a',
      'all/texts/deep/b.md': 'b',
      'flat/b.md': 'b',
      'renamed.txt': 'b',
      'one/b.md': 'b',
    },
  },
  'native-dotenv': {
    packages: ['dotenv-webpack'],
    top: "const Dotenv = require('dotenv-webpack');",
    config: 'plugins: [new Dotenv()]',
    files: {
      '.env': 'WEBPACK_API=one\n',
      '.env.local': 'WEBPACK_API=two\n',
      'src/index.js': 'console.log(process.env.WEBPACK_API);',
    },
    observe: logs,
    expected: ['one'],
  },
  'native-manifest': {
    packages: ['webpack-manifest-plugin'],
    left: ['webpack-manifest-plugin'],
    top: "const { WebpackManifestPlugin } = require('webpack-manifest-plugin');",
    config: "plugins: [new WebpackManifestPlugin({ publicPath: '/' })]",
    observe: (built) => JSON.parse(built.read('manifest.json')),
    expected: { 'main.js': '/main.js' },
  },
  'native-tsconfig': {
    packages: ['tsconfig-paths-webpack-plugin'],
    top: "const Paths = require('tsconfig-paths-webpack-plugin');",
    config: "resolve: { plugins: [new Paths({ configFile: 'paths.json', extensions: ['.js'] })] }",
    files: {
      'paths.json': { compilerOptions: { baseUrl: '.', paths: { '@lib/*': ['src/lib/*'] } } },
      'src/index.js': "console.log(require('@lib/a'));",
      'src/lib/a.js': 'module.exports = 1;',
    },
    observe: logs,
    expected: [1],
  },
  'native-source-map': {
    packages: ['source-map-loader'],
    config:
      "devtool: 'source-map', module: { rules: [{ test: /\\.js$/, enforce: 'pre', use: ['source-map-loader'] }] }",
    files: {
      'src/index.js': 'console.log(1);\n//# sourceMappingURL=index.js.map',
      'src/index.js.map': {
        version: 3,
        sources: ['index.coffee'],
        sourcesContent: ['console.log 1'],
        names: [],
        mappings: 'AAAA',
      },
    },
    observe: (built) =>
      JSON.parse(built.read('main.js.map')).sourcesContent.filter((text) => text.startsWith('console')),
    expected: ['console.log 1'],
  },
  'native-css': {
    packages: ['css-loader', 'mini-css-extract-plugin', 'sass-loader'],
    left: ['sass-loader'],
    top: "const Extract = require('mini-css-extract-plugin');",
    config: `output: { filename: 'js/[name].js' }, plugins: [new Extract()], module: { rules: [
      { test: /\\.css$/, use: [Extract.loader, 'css-loader'] },
      { test: /\\.scss$/, use: [Extract.loader, { loader: 'css-loader', options: { importLoaders: 1 } }, 'sass-loader'] },
    ] }`,
    files: {
      'src/index.js': "import './a.css'; import './b.scss';",
      'src/a.css': 'a { top: 0; }',
      'src/b.scss': 'b { i { top: 1px; } }',
    },
    observe: (built) => [built.files, squeeze(built.read('main.css'))],
    expected: [['js/main.js', 'main.css'], 'a{top:0;}bi{top:1px;}'],
  },
  'native-css with style-loader': {
    packages: ['css-loader', 'style-loader'],
    config: "module: { rules: [{ test: /\\.css$/, use: ['style-loader', 'css-loader'] }] }",
    files: { 'src/index.js': "import './a.css';", 'src/a.css': 'a { top: 0; }' },
    observe: (built) => [
      built.files,
      built.read('main.js').includes('a { top: 0; }'),
      /createElement\(["']style/.test(built.read('main.js')),
    ],
    expected: [['main.js'], true, true],
  },
  'native-html': {
    packages: ['html-webpack-plugin'],
    top: "const Html = require('html-webpack-plugin');",
    config: "plugins: [new Html({ title: 'Shop' })]",
    observe(built) {
      const page = built.read('index.html');
      const scripts = [...page.matchAll(/<script[^>]* src="?([^" >]+)/g)].map((match) => match[1]);
      return [
        /<title>(.*)<\/title>/.exec(page)[1],
        built.run(scripts).logs,
        /<head>[^]*<script[^>]* defer[^]*<\/head>/.test(page),
      ];
    },
    expected: ['Shop', ['ran'], true],
  },
  'native-typescript': {
    packages: ['ts-loader'],
    config:
      "entry: './src/a.ts', resolve: { extensions: ['.ts', '.js'] }, module: { rules: [{ test: /\\.ts$/, loader: 'ts-loader', options: { transpileOnly: true } }] }",
    files: {
      'tsconfig.json': TS_CONFIG,
      'src/a.ts': "import { two, type Count } from './b';\nconst count: Count = two;\nconsole.log(count);",
      'src/b.ts': 'export type Count = number;\nexport const two = 2;',
    },
    observe: logs,
    expected: [2],
  },
  'native-minify': {
    packages: ['terser-webpack-plugin'],
    mode: 'production',
    top: "const Terser = require('terser-webpack-plugin');",
    config: 'optimization: { minimizer: [new Terser({ terserOptions: { keep_classnames: true } })] }',
    files: {
      'src/index.js':
        'class Basket {} window.make = (longParameter) => longParameter && new Basket(); console.log(window.make(1).constructor.name); export {};',
    },
    observe: (built) => [logs(built), built.read('main.js').includes('longParameter')],
    expected: [['Basket'], false],
  },
  'native-progress': {
    packages: ['progress-bar-webpack-plugin'],
    top: "const Bar = require('progress-bar-webpack-plugin');",
    config: 'plugins: [new Bar({ summary: false })]',
    observe: logs,
    expected: ['ran'],
  },
  'native-threads': {
    packages: ['thread-loader'],
    config: "module: { rules: [{ test: /\\.js$/, use: ['thread-loader', __dirname + '/shout.js'] }] }",
    files: { 'shout.js': "module.exports = (source) => source.replace('ran', 'RAN');" },
    observe: logs,
    expected: ['RAN'],
  },
  'native-old-experiments': {
    packages: [],
    config:
      "output: { module: true, filename: 'main.js', library: { type: 'module' } }, experiments: { topLevelAwait: true, outputModule: true }",
    files: { 'src/index.js': 'export const one = await 1;' },
    observe: async (built) => (await import(`data:text/javascript,${encodeURIComponent(built.read('main.js'))}`)).one,
    expected: 1,
  },
};

function projectOf(
  { packages, top = '', config, files }: Pick<Case, 'packages' | 'top' | 'config' | 'files'>,
  webpack = '^5.114.1',
) {
  return createProject({
    'package.json': { devDependencies: { ...Object.fromEntries(packages.map((name) => [name, '*'])), webpack } },
    'webpack.config.js': `${top}\nmodule.exports = { ${config} };\n`,
    'src/index.js': "console.log('ran');",
    ...files,
  });
}

test.each(Object.entries(CASES))('%s keeps what the build does', async (name, spec) => {
  // Terser gives way only to a release whose default minimizer still runs it.
  const project = projectOf(spec, name === 'native-minify' ? '~5.113.0' : undefined);
  const before = project.read('webpack.config.js');
  expect(await spec.observe(await build(project, { mode: spec.mode }))).toEqual(spec.expected);

  await migrateFolder(project.root, { only: [name.split(' ')[0]] });

  expect(await spec.observe(await build(project, { mode: spec.mode }))).toEqual(spec.expected);
  expect(Object.keys(JSON.parse(project.read('package.json')).devDependencies)).toEqual([
    ...(spec.left ?? []),
    'webpack',
  ]);
  expect(project.read('webpack.config.js') === before).toBe(name === 'native-manifest');
});

describe('nothing changes, and a note says why', () => {
  const staying = (name, more) => ({ ...CASES[name], ...more, files: { ...CASES[name].files, ...more.files } });
  test.each([
    ['native-copy', staying('native-copy', {}), '^5.90.0', 'needs webpack 5.111.0'],
    [
      'native-copy',
      staying('native-copy', { config: "plugins: [new Copy({ patterns: [{ from: 'static', force: true }] })]" }),
      undefined,
      '`force`',
    ],
    ['native-dotenv', staying('native-dotenv', { files: { '.env': 'API=1' } }), undefined, '`API`'],
    [
      'native-css',
      staying('native-css', { files: { 'src/index.js': "import names from './a.css';" } }),
      undefined,
      'class names',
    ],
    [
      'native-typescript',
      staying('native-typescript', { files: { 'src/b.ts': 'export enum two { A }' } }),
      undefined,
      'enum',
    ],
    [
      'native-html',
      staying('native-html', { config: "plugins: [new Html({ template: 'a.ejs' })]" }),
      undefined,
      '`template`',
    ],
  ])('%s %#', async (id, spec, webpack, reason) => {
    const { changes, findings } = await migrateFolder(projectOf(spec, webpack).root, { only: [id] });
    expect(changes).toEqual([]);
    expect(findings).toMatchObject([{ kind: 'note', id, message: expect.stringContaining(reason) }]);
  });
});

test('experimental features need to be named', async () => {
  const { changes } = await migrateFolder(projectOf(CASES['native-css']).root, { native: true });
  expect(changes).toEqual([]);
});
