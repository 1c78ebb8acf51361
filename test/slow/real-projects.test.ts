// Migrations from a real lock file, through a real install, to a page in a real browser.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect, test } from 'vitest';
import { findBrowser } from '../../src/verify/browser/find.js';
import { CLEAN_ENV, createProject, type TestProject } from '../support/cli.js';

const env = { npm_config_ignore_scripts: 'true', npm_config_prefer_offline: 'true', PATH: process.env.PATH };

function run(project: TestProject, command: string, more = {}) {
  const [program, ...args] = command.split(' ');
  return execFileSync(program, args, {
    cwd: project.root,
    env: { ...CLEAN_ENV, ...env, ...more },
    encoding: 'utf8',
    stdio: 'pipe',
  });
}

async function textOf(file: string) {
  const browser = await chromium.launch({ executablePath: findBrowser() });
  try {
    const page = await browser.newPage({ offline: true });
    const errors: string[] = [];
    page.on('pageerror', ({ message }) => errors.push(message));
    await page.goto(pathToFileURL(file).href);
    await page
      .waitForFunction(() => !document.querySelector('div:empty'), undefined, { timeout: 10_000 })
      .catch(() => {});
    return [...errors, ...(await page.innerText('body')).split(/\n+/)];
  } finally {
    await browser.close();
  }
}

const versionOf = (project: TestProject, name: string) =>
  JSON.parse(project.read(`node_modules/${name}/package.json`)).version;

const DASHBOARD = {
  'package.json': {
    name: 'dashboard',
    private: true,
    scripts: { build: 'webpack --mode production' },
    dependencies: { react: '^16.13.1', 'react-dom': '^16.13.1' },
    devDependencies: {
      'css-loader': '^3.5.3',
      'html-webpack-plugin': '^4.3.0',
      'style-loader': '^1.2.1',
      webpack: '^4.43.0',
      'webpack-cli': '^3.3.11',
    },
  },
  'webpack.config.js': `const HtmlPlugin = require('html-webpack-plugin');

module.exports = {
  module: { rules: [{ test: /\\.css$/, use: ['style-loader', 'css-loader'] }] },
  plugins: [new HtmlPlugin({ template: 'src/index.html' })],
};
`,
  'src/index.html': '<!doctype html><html><body><div id="root"></div></body></html>',
  'src/index.css': 'p { color: teal; }',
  'src/index.js': `import React from 'react';
import { render } from 'react-dom';
import './index.css';

render(React.createElement('p', null, 'React ' + React.version), document.getElementById('root'));
`,
};

const migrated = (project: TestProject, ...args: string[]) => {
  const { status, stdout, stderr } = project.run(['migrate', '--install', '--json', ...args], { env });
  expect(status, stderr + stdout).toBe(0);
  return JSON.parse(stdout).packages[0];
};

test("npm's lock file of 2020: the frozen install passes, the page is as before, and undo goes back", async () => {
  const project = createProject(DASHBOARD);
  run(project, 'npm install --before=2020-06-15 --legacy-peer-deps --lockfile-version 1');
  project.write({ '.gitignore': 'node_modules\ndist\n' });
  project.commit();

  expect(migrated(project, '--verify').comparison.status).toBe('same');
  run(project, 'npm ci');
  run(project, 'npm run build');
  expect(await textOf(project.path('dist/index.html'))).toEqual(['React 16.13.1']);

  expect(project.run(['undo']).status).toBe(0);
  expect(project.git(['status', '--porcelain'])).toBe('');
});

test.each([
  ['yarn@1.22.22', 'yarn install --frozen-lockfile'],
  ['pnpm@9.15.9', 'pnpm install --frozen-lockfile'],
])('%s: the frozen install passes, and the libraries keep their versions', async (manager, frozen) => {
  const tools = createProject({ 'package.json': {} });
  run(tools, `npm install ${manager}`);
  const PATH = tools.path('node_modules/.bin') + path.delimiter + process.env.PATH;
  const program = manager.replace(/@.*/, '');
  // Locked at older releases than the ranges allow.
  const dependencies = { react: '16.13.1', 'react-dom': '16.13.1' };
  const project = createProject({ ...DASHBOARD, 'package.json': { ...DASHBOARD['package.json'], dependencies } });
  run(project, `${program} install`, { PATH, CI: undefined });
  const [lock, range] =
    program === 'yarn' ? ['yarn.lock', /(?<=^react(-dom)?@)16/gm] : ['pnpm-lock.yaml', /(?<=specifier: )16/g];
  project.write({ 'package.json': DASHBOARD['package.json'], [lock]: project.read(lock).replace(range, '^16') });

  const { status, stdout, stderr } = project.run(['migrate', '--install'], { env: { ...env, PATH } });
  expect(status, stderr + stdout).toBe(0);
  run(project, frozen, { PATH });
  expect(versionOf(project, 'webpack')).toMatch(/^5\./);
  run(project, `${program} run build`, { PATH });
  expect(await textOf(project.path('dist/index.html'))).toEqual(['React 16.13.1']);
});

// A release of webpack that miscompiles one of these fails here before a user meets it.
test('real libraries run after the default minifier of the webpack that we choose, after --native too', async () => {
  const reacts = [16, 17, 18];
  const project = createProject({
    'package.json': {
      private: true,
      scripts: { build: 'webpack --mode production' },
      dependencies: {
        ...Object.fromEntries(reacts.map((major) => [`react-dom-${major}`, `npm:react-dom@${major}`])),
        ...{ jquery: '^3.7.1', lodash: '^4.17.21', react: '^18.3.1', vue: '^2.7.16' },
      },
      devDependencies: { 'terser-webpack-plugin': '^4.2.3', webpack: '^4.46.0', 'webpack-cli': '^3.3.12' },
    },
    // One React serves all three renderers, which render plain elements.
    '.npmrc': 'legacy-peer-deps=true\n',
    'webpack.config.js': `const TerserPlugin = require('terser-webpack-plugin');

module.exports = { optimization: { minimizer: [new TerserPlugin()] } };
`,
    'index.html': `<meta charset="utf-8"><body>${[...reacts, 'vue', 'jquery'].map((id) => `<div id="in-${id}"></div>`).join('')}<script src="dist/main.js"></script>`,
    'src/index.js': `import $ from 'jquery';
import _ from 'lodash';
import React from 'react';
import Vue from 'vue';
${reacts.map((major) => `require('react-dom-${major}').render(React.createElement('p', null, 'react ${major}'), document.getElementById('in-${major}'));`).join('\n')}
new Vue({ el: '#in-vue', render: (h) => h('p', 'vue') });
$('#in-jquery').text(_.kebabCase('jquery and lodash'));
`,
  });
  migrated(project, '--native');
  run(project, 'npm run build');
  expect(await textOf(project.path('index.html'))).toEqual([
    'react 16',
    'react 17',
    'react 18',
    'vue',
    'jquery-and-lodash',
  ]);
});
