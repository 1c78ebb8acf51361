// What each later major changes, from the version before it. A second run, as under `--since`, changes nothing.
import { expect, test } from 'vitest';
import { idsFor } from '../../src/upgrade/course.js';
import { catalogue } from '../../transforms/index.js';
import { createProject } from '../support/cli.js';
import { migrateFolder } from '../support/migrate.js';

const CONFIG = 'webpack.config.js';
const loader = (name: string, options: string, more = '') =>
  `module.exports = { module: { rules: [{ test: /\\.(svg|ts|less|html)$/, loader: '${name}', options: ${options} }${more}] } };\n`;
const plugin = (name: string, options = '', local = 'Plugin') =>
  `const ${local} = require('${name}');\nmodule.exports = { plugins: [new ${/(\w+)( })?$/.exec(local)[1]}(${options})] };\n`;
const squeezed = (text: string) => text.replace(/\s+/g, '').replace(/,(?=[\]})])/g, '');

async function follow(bump: string, config: string, files = {}, scripts = {}) {
  const [name, from, to] = bump.split(' ');
  const devDependencies = { webpack: '5.101.3', 'webpack-cli': '5.1.4', [name]: to };
  const project = createProject({
    'package.json': { scripts, devDependencies },
    [CONFIG]: config,
    'src/index.js': '',
    ...files,
  });
  const options = { earlier: { [name]: from }, frozen: true, only: idsFor(catalogue, [name]) };
  const { findings } = await migrateFolder(project.root, options);
  expect((await migrateFolder(project.root, options)).changes).toEqual([]);
  const left = findings.filter(({ kind }) => kind === 'manual').map(({ id }) => id);
  return { config: project.read(CONFIG), scripts: JSON.parse(project.read('package.json')).scripts, left };
}

test.each([
  [
    '@svgr/webpack 5.5.0 8.1.0',
    '{ svgoConfig: { plugins: [{ removeViewBox: false }, { cleanupIDs: false }, { removeDimensions: true }] } }',
    "{ svgoConfig: { plugins: [{ name: 'preset-default', params: { overrides: { removeViewBox: false, cleanupIds: false } } }, 'prefixIds', 'removeDimensions'] } }",
  ],
  [
    'svgo-loader 4.0.0 5.0.0',
    '{ multipass: true }',
    "{ multipass: true, plugins: ['preset-default', 'removeViewBox', 'removeTitle'] }",
  ],
  ['yaml-loader 0.6.0 0.9.0', '{ asStream: true }', '{ asStream: true, asJSON: true }'],
  ['ejs-loader 0.3.7 0.5.0', "{ variable: 'a' }", "{ variable: 'a', esModule: false }"],
  ['file-loader 4.3.0 6.2.0', "{ name: 'a' }", "{ name: 'a', esModule: false }"],
  ['ts-loader 9.6.2 10.0.0', '{ silent: true, experimentalWatchApi: true }', '{ silent: true }'],
  ['esbuild-loader 2.21.0 4.5.0', "{ loader: 'tsx', target: 'es2018' }", "{ target: 'es2018' }"],
])('%s', async (bump, before, after) => {
  const [name] = bump.split(' ');
  const files = { 'src/index.js': "import './a.ts';", 'src/a.ts': 'export const same = <T>(a: T) => a;' };
  const { config, left } = await follow(bump, loader(name, before), files);
  expect([squeezed(config), left]).toEqual([squeezed(loader(name, after)), []]);
});

test.each([
  ['purgecss-webpack-plugin 4.1.3 8.0.0', ['{}'], ['{}', '{ PurgeCSSPlugin: Plugin }']],
  ['git-revision-webpack-plugin 3.0.6 5.0.0', [], ['', '{ GitRevisionPlugin: Plugin }']],
  ['webpack-assets-manifest 5.2.1 6.5.2', [], ['', '{ WebpackAssetsManifest: Plugin }']],
  [
    'esbuild-loader 2.21.0 4.5.0',
    ['{ css: true }', '{ ESBuildMinifyPlugin }'],
    ['{ css: true, minify: true }', '{ EsbuildPlugin }'],
  ],
  [
    '@pmmmwh/react-refresh-webpack-plugin 0.5.17 0.6.3',
    ["{ overlay: { sockPort: 1, entry: 'a' } }"],
    ["{ overlay: { entry: 'a' } }"],
  ],
  [
    'webpack-bundle-tracker 1.8.1 3.2.4',
    ["{ filename: './static/a.json' }"],
    ["{ filename: 'a.json', path: './static' }"],
  ],
  [
    'filemanager-webpack-plugin 2.0.5 9.0.1',
    ["{ onEnd: { copy: [{ source: 'a/**/*.js', destination: 'b' }] } }"],
    ["{ events: { onEnd: { copy: [{ source: 'a/**/*.js', destination: 'b', options: { flat: true } }] } } }"],
  ],
  [
    'node-polyfill-webpack-plugin 2.0.1 4.1.0',
    ["{ excludeAliases: ['console'] }"],
    ["{ excludeAliases: ['console'], additionalAliases: ['domain', 'process', 'punycode'] }"],
  ],
  [
    'favicons-webpack-plugin 5.0.2 6.0.1',
    ['{ favicons: { icons: { coast: false, yandex: false } } }'],
    ['{ favicons: { icons: { yandex: false } } }'],
  ],
  ['css-minimizer-webpack-plugin 1.3.0 8.0.0', ['{ sourceMap: true, parallel: 2 }'], ['{ parallel: 2 }']],
])('%s', async (bump, before, after) => {
  const [name] = bump.split(' ');
  const { config, left } = await follow(bump, plugin(name, ...before));
  expect([squeezed(config), left]).toEqual([squeezed(plugin(name, ...after)), []]);
});

test('html-loader 5.1 still gets the names of files from file-loader', async () => {
  const config = (options: string) =>
    loader(
      'html-loader',
      '{ esModule: false }',
      `, { test: /\\.ico$/, loader: 'file-loader', options: { name: 'a'${options} } }`,
    );
  const files = {
    'src/index.js': "import './a.html';",
    'src/a.html': '<link rel="icon" href="./a.ico">',
    'src/a.ico': '',
  };
  const result = await follow('html-loader 2.1.2 5.1.0', config(''), files);
  expect(squeezed(result.config)).toBe(squeezed(config(', esModule: false')));
});

const server = (options: string) => `app.use(require('webpack-dev-middleware')(compiler, ${options}));\n`;

test.each([
  ['dotenv-webpack 8.1.1 10.0.0', 'dotenv-syntax', plugin('dotenv-webpack'), '.env', 'A=a#b\n', 'A="a#b"\n'],
  [
    'webpack-dev-middleware 3.7.3 8.9.1',
    'dev-middleware-server',
    'module.exports = {};',
    'server.js',
    server('{ noInfo: true }'),
    server("{ publicPath: '/' }"),
  ],
  [
    'less-loader 9.1.0 12.3.3',
    'less-plugins',
    loader('less-loader', '{}'),
    'a.js',
    'less.webpackLoaderContext;',
    'pluginManager.webpackLoaderContext;',
  ],
  [
    '@svgr/webpack 5.5.0 6.5.1',
    'svgr-options',
    loader('@svgr/webpack', '{}'),
    '.svgo.yml',
    'plugins:\n  - removeTitle: false\n',
    'plugins:\n  - preset-default\n',
  ],
])('%s leaves %s to a person, until it is mended', async (bump, id, config, file, old, mended) => {
  expect((await follow(bump, config, { [file]: old })).left).toEqual([id]);
  expect((await follow(bump, config, { [file]: mended })).left).toEqual([]);
});

test.each([
  ['webpack-cli 4.10.0 5.1.4', 'webpack --hot --entry ./b.js', 'webpack --entry-reset --entry ./b.js'],
  [
    'webpack-dev-server 4.15.2 5.2.7',
    'webpack serve --hot --https --https-key k --web-socket-server ws',
    'webpack serve --hot --server-type https --server-options-key k --web-socket-server-type ws',
  ],
])('%s, in a script', async (bump, before, after) => {
  const { scripts, left } = await follow(bump, "module.exports = { entry: './a.js' };\n", {}, { start: before });
  expect([scripts.start, left]).toEqual([after, []]);
});
