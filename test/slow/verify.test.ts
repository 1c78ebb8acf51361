import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { BIN, CLEAN_ENV, createProject, type Files, type TestProject } from '../support/cli.js';
import { linkPackages } from '../support/verify.js';

const manifest = (devDependencies: object) => ({
  private: true,
  scripts: { build: 'webpack --mode production' },
  devDependencies,
});

/** Leaves this process free to answer, or to notice, a request. */
async function comparisonOf(project: TestProject, args: string[]) {
  const stdout = await new Promise<string>((resolve) =>
    execFile(process.execPath, [BIN, ...args, '--json'], { cwd: project.root, env: CLEAN_ENV }, (_, text) =>
      resolve(text),
    ),
  );
  return JSON.parse(stdout).packages[0].comparison;
}

function revised(old: Files, now: Files) {
  const project = createProject({
    '.gitignore': 'node_modules\n',
    'package.json': manifest({}),
    'index.html': '<!doctype html><body><p id="out"></p><script src="/static/main.js"></script>',
    ...old,
  });
  project.commit();
  project.write(now);
  linkPackages(project, ['.bin', 'webpack', 'style-loader', 'css-loader']);
  return project;
}

test('a migration from a lock file behaves as before, with Sass that node-sass compiled', async () => {
  const project = createProject({
    'package.json': manifest({
      'css-loader': '^3.6.0',
      'html-webpack-plugin': '^4.5.2',
      'node-sass': '^4.14.1',
      'sass-loader': '^8.0.2',
      'style-loader': '^1.3.0',
      webpack: '^4.46.0',
      'webpack-cli': '^3.3.12',
    }),
    'webpack.config.js': `const HtmlPlugin = require('html-webpack-plugin');
module.exports = {
  module: { rules: [{ test: /\\.scss$/, use: ['style-loader', 'css-loader', 'sass-loader'] }] },
  plugins: [new HtmlPlugin()],
};
`,
    'src/site.scss': '$red: #c00; body { color: darken($red, 10%); }',
    'src/index.js': "import './site.scss';\nimport('./late').then(({ text }) => document.body.append(text));",
    'src/late.js': "export const text = 'arrived';",
  });
  execFileSync('npm', ['install', '--package-lock-only', '--legacy-peer-deps', '--no-audit'], {
    cwd: project.root,
    stdio: 'pipe',
  });
  project.write({ '.gitignore': 'node_modules\n' });
  project.commit();
  project.write({ 'package.json': project.read('package.json').replace(/"node-sass": ".*"/, '"sass": "^1.80.0"') });
  expect(project.run(['migrate', '--install', '--yes', '--force']).status).toBe(0);
  expect(await comparisonOf(project, ['verify'])).toMatchObject({
    status: 'same',
    builds: [{ compared: expect.arrayContaining(['modules', 'pages']), notes: [expect.stringContaining('node-sass')] }],
  });
});

test('a page that is never the same twice raises no alarm, and reaches no other server', async () => {
  let connections = 0;
  const other = http.createServer((_, response) => response.end()).on('connection', () => (connections += 1));
  await once(other.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void other.close());
  const host = `127.0.0.1:${(other.address() as AddressInfo).port}`;
  const project = revised(
    {
      'src/index.js': `fetch('http://${host}/').catch(() => {});
navigator.sendBeacon('http://${host}/');
new WebSocket('ws://${host}/');
new Worker(URL.createObjectURL(new Blob(["fetch('http://${host}/').catch(() => {})"])));
out.textContent = Math.random().toString(36) + new Date().toISOString();
out.style.marginLeft = Math.random() * 1000 + 'px';`,
    },
    { 'webpack.config.js': 'module.exports = { optimization: { moduleIds: "named" } };' },
  );
  expect(await comparisonOf(project, ['verify'])).toMatchObject({
    status: 'same',
    builds: [{ compared: expect.arrayContaining(['pages']) }],
  });
  expect(connections).toBe(0);
});

test.each([
  ['page-text', { WORD: '"later"' }, 'setTimeout(() => (out.textContent = WORD), 2000);'],
  ['page-request', { WORD: '"gone"' }, "fetch(WORD === 'gone' ? '/gone.json' : '/index.html');"],
  [
    'page-style',
    { WORD: '"b"' },
    "WORD === 'b' ? (require('./b.css'), require('./a.css')) : (require('./a.css'), require('./b.css'));",
  ],
  ['page-style', { WORD: '"rem"' }, "WORD === 'rem' ? require('./rem.css') : require('./px.css');"],
])('finds a difference of the kind %s', async (kind, definitions, code) => {
  const config = (given: object) => `module.exports = {
  module: { rules: [{ test: /\\.css$/, use: ['style-loader', 'css-loader'] }] },
  plugins: [new (require('webpack').DefinePlugin)(${JSON.stringify(given)})],
};`;
  const project = revised(
    {
      'webpack.config.js': config({ WORD: '"first"' }),
      'src/index.js': code,
      'src/px.css': 'h2 { font-size: 32px }',
      'src/rem.css': 'h2 { font-size: 2rem }',
      'src/a.css': '.menu { color: red }',
      'src/b.css': '.menu { color: blue }',
    },
    { 'webpack.config.js': config(definitions) },
  );
  const { differences } = (await comparisonOf(project, ['verify'])).builds[0];
  expect(differences.filter(({ file }) => file === 'index.html')).toMatchObject([{ kind }]);
});
