import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { Application } from '../../src/project/application/application.js';
import { globalsIn } from '../../src/project/application/globals.js';
import { outlineOf } from '../../src/project/application/outline.js';
import { locationOf } from '../../src/source/syntax.js';
import { createProject, type Files } from '../support/cli.js';

function applicationIn(files: Files, entry: string | null = './src/index.js', alias = {}) {
  const { root } = createProject(files);
  const application = new Application(
    {
      root,
      alias: Object.fromEntries(Object.entries(alias).map(([key, to]) => [key, path.join(root, String(to))])),
      modules: [],
      extensions: [],
      browser: true,
    },
    {
      entries: entry ? [{ request: entry, folder: root }] : [],
      hasUnknown: !entry,
      outputs: [],
      isExternal: () => false,
      isDeclared: (name) => name.startsWith('dep'),
      tooling: new Set(),
    },
  );
  return { application, names: () => application.files.map((file) => path.relative(root, file)).sort() };
}

describe('requests', () => {
  const mentions = (text: string, file = 'a.js') =>
    outlineOf(file, text).mentions.map(({ form, request }) => `${form} ${request}`);

  test.each([
    ["import a, { b } from 'x'", ['default x', 'named x']],
    ['import * as a from "x";import"y"', ['namespace x', 'bare y']],
    ["export { default as A } from 'x'\nexport * from 'y'", ['default x', 'namespace y']],
    ["import type A from 'x'; import type from 'y'", ['default y']],
    ["require('x')\nrequire('y');", ['bare x', 'bare y']],
    ["img.src = require('x').default; f(require('y'))", ['require-default x', 'require y']],
    ["const a = require('x'); use(a.default)", ['require-default x']],
    ["const a = require('x'); use(a.default || a)", ['require-either x']],
    ["const { default: a } = require('x')", ['require-default x']],
    ["import(/* webpackChunkName: 'a' */ 'x')", ['dynamic x']],
    ["// require('a')\n/* import 'b' */ s = \"require('c')\"; t = `import 'd' ${require('e')}`", ['require e']],
    ["r = /['`]/; a = require('x'); <p>it's {require('y')}</p>;\nb = require('z')", ['require x', 'require z']],
    ["define(['require', 'x'], function () {})", ['require x']],
  ])('in %j', (text, expected) => {
    expect(mentions(text)).toEqual(expected);
  });

  test('in stylesheets, pages and components', () => {
    expect(
      mentions(
        "@import 'a', 'b';\n/* url(no.png) */ p { background: url(/c.png), url('data:x'), url(//host/d) }",
        'a.scss',
      ),
    ).toEqual(['stylesheet a', 'stylesheet b', 'url /c.png']);
    expect(mentions('<a href="/x"><img alt="" src="/a.png"><!-- <img src="b.png"> -->', 'a.html')).toEqual([
      'url /a.png',
    ]);
    expect(
      mentions(
        "<template><img :src=\"require('./a.png').default\"></template>\n<script>import 'b'</script>\n<style>p{background:url(c.png)}</style>",
        'a.vue',
      ),
    ).toEqual(['bare b', 'url c.png', 'require-default ./a.png']);
  });
});

test.each([
  ['process.nextTick(f); x = Buffer.from(a)', ['process.nextTick', 'Buffer.from']],
  ['if (process.env.NODE_ENV) a.process(); b = { process: 1, Buffer() {} }', []],
  ['function f(process) { process.x } function g() { process.y }', ['process.y']],
  ["import { Buffer } from 'buffer'; Buffer.from(a)", []],
  ["if (typeof process !== 'undefined' && process.versions) a()", []],
  ["typeof process === 'undefined' || process.browser", ['process.browser']],
  ["const isNode = typeof process === 'object'; function f() { if (isNode) process.exit() }", []],
  [
    "function f() { if (typeof Buffer === 'undefined') return; Buffer.from(a) } function g() { Buffer.alloc(1) }",
    ['Buffer.alloc'],
  ],
  ["typeof process.env.KEY === 'string'", ['process.env.KEY']],
  ['declare var process: any; let a: Buffer; process.env.KEY', ['process.env.KEY']],
])('the free globals of %j', (text, expected) => {
  expect(globalsIn('a.ts', text).map(({ expression }) => expression)).toEqual(expected);
});

describe('the files of an application', () => {
  const FILES = {
    'src/index.js': "import './a'; import '@/b'; require.context('./pages', false, /\\.js$/); import(`./lang/${x}.js`)",
    'src/a/index.jsx': "import './a.scss'",
    'src/a/a.scss': "@import 'vars';",
    'src/a/_vars.scss': '',
    'src/b.js': '',
    'src/pages/one.js': '',
    'src/pages/deep/two.js': '',
    'src/lang/en.js': '',
    'src/unused.js': '',
    'src/api.js': "require('fs'); require('path')",
    'src/a.test.js': '',
    'src/server/main.js': '',
    'dist/main.js': '',
  };
  const REACHED = [
    'src/a/_vars.scss',
    'src/a/a.scss',
    'src/a/index.jsx',
    'src/b.js',
    'src/index.js',
    'src/lang/en.js',
    'src/pages/one.js',
  ];

  test('are those that the entry reaches', () => {
    expect(applicationIn(FILES, './src', { '@': 'src' }).names()).toEqual(REACHED);
  });

  test.each([null, './src/index.js'])(
    'are the source folders, less tests and servers, when the trail from %s is lost',
    (entry) => {
      expect(applicationIn(FILES, entry).names()).toEqual(
        [...REACHED, 'src/pages/deep/two.js', 'src/unused.js'].sort(),
      );
    },
  );
});

test('installed packages are followed as a browser build does', () => {
  const { application } = applicationIn({
    'src/index.js': "import 'dep-a';\nimport 'dep-b/hidden.js';\nimport 'dep-c';\nimport 'url';",
    'node_modules/dep-a/package.json': { main: 'node.js', browser: { './node.js': './web.js', crypto: false } },
    'node_modules/dep-a/node.js': "require('http')",
    'node_modules/dep-a/web.js': "require('crypto'); require('stream'); require('dep-b'); Buffer.alloc(1)",
    'node_modules/dep-b/package.json': { exports: { '.': { node: './node.js', default: './main.mjs' } } },
    'node_modules/dep-b/main.mjs': "import './hidden'",
    'node_modules/dep-b/hidden.js': '',
  });
  expect([...application.coreModules().keys()]).toEqual(['url', 'stream']);
  expect(locationOf(application.coreModules().get('url')![0]!.at)).toMatchObject({ line: 4, column: 8 });
  expect(application.globals(() => false).map(({ name }) => name)).toEqual(['Buffer']);
  expect(application.underspecifiedImports().map(({ request }) => request)).toEqual(['./hidden']);
  expect(application.unexportedImports().map(({ request }) => request)).toEqual(['dep-b/hidden.js']);
  expect(application.unreadPackages).toEqual(['dep-c']);
});
