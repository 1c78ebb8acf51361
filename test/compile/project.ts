import fs from 'node:fs';
import path from 'node:path';
import { createProject, type Files, REPOSITORY } from '../support/cli.js';

/** A project with some of our own packages. Each is linked by itself, so that the cache is the project's own. */
export function projectWith(packages: Record<string, string>, files: Files) {
  const project = createProject({ 'package.json': { name: 'app' }, ...files });
  fs.mkdirSync(project.path('node_modules'), { recursive: true });
  for (const [name, ours] of Object.entries(packages))
    fs.symlinkSync(path.join(REPOSITORY, ours), project.path(`node_modules/${name}`), 'junction');
  return {
    ...project,
    node: (script: string, flags: string[] = [], env = {}) =>
      project.run(['exec', '--compile', ...flags, '--', 'node', script], { env }),
  };
}

export const installed = (...names: string[]) =>
  Object.fromEntries(names.map((name) => [name, `node_modules/${name}`]));

export const APP = {
  'webpack.config.js': `const path = require('path');
const { DefinePlugin, ProvidePlugin } = require('webpack');
class CleanPlugin { apply() { throw new Error('applied'); } }
module.exports = (env, { mode }) => ({
  output: { publicPath: '/static/' },
  resolve: { alias: { '@': path.join(__dirname, 'src'), gone: false, old: 'new' } },
  module: { rules: [
    { test: /\\.sql$/, type: 'asset/source' },
    { test: /\\.png$/, type: 'asset/resource', generator: { filename: 'img/[name][ext]' } },
    { test: /\\.svg$/, type: 'asset/inline', issuer: /\\.js$/ },
    { test: /\\.css$/, use: ['style-loader', { loader: 'css-loader', options: { modules: { auto: true, localIdentName: 'x-[local]' } } }] },
  ] },
  plugins: [
    new CleanPlugin(),
    new DefinePlugin({ BUILD: { mode: JSON.stringify(mode) }, 'process.env.WHO': JSON.stringify(env.who), 'typeof window': '"object"' }),
    new ProvidePlugin({ join: ['path', 'posix', 'join'] }),
  ],
});`,
  'node_modules/new/index.js': "module.exports = 'new';",
  'src/query.sql': 'select 1',
  'src/logo.png': 'png',
  'src/dot.svg': '<svg/>',
  'src/plain.css': "@import 'missing.css';",
  'src/theme.less': '.dark { color: red }',
  'src/card.module.css': '.title { color: red }',
  'src/data.json': '{ "n": 1 }',
  'src/pages/a.js': "export default 'a';",
  'src/pages/b.js': "export default 'b';",
  'src/main.js': `import query from '@/query.sql';
import logo from './logo.png';
import dot from './dot.svg';
import './plain.css';
import theme from './theme.less';
import { title } from './card.module.css';
import { n } from './data.json';
import gone from 'gone';
import renamed from 'old';
const pages = require.context('@/pages', false, /\\.js$/);
const { WHO } = process.env;
const shadowed = ((BUILD) => BUILD)('local');
const name = 'b';
import(\`./pages/\${name}.js\`).then((lazy) => console.log(JSON.stringify([
  query, logo, dot, theme.dark, title, n, gone, renamed, pages.keys(), pages('./a.js').default, lazy.default,
  WHO, shadowed, BUILD.mode, process.env.NODE_ENV, typeof window, join('a', 'b'), import.meta.url.endsWith('/main.js'),
])));`,
};

/** What src/main.js prints. */
export const printedBy = (mode: string) => [
  ...['select 1', '/static/img/logo.png', 'data:image/svg+xml;base64,PHN2Zy8+', 'dark', 'x-title', 1, {}, 'new'],
  ...[['./a.js', './b.js'], 'a', 'b', 'me', 'local', mode, mode, 'object', 'a/b', true],
];
