import { describe, expect, test } from 'vitest';
import type { Sight } from '../../src/verify/browser/browser.js';
import { compareSights } from '../../src/verify/browser/sights.js';
import type { Build } from '../../src/verify/build/run.js';
import { builderFor } from '../../src/verify/builders.js';
import { compareBuilds } from '../../src/verify/compare-builds.js';
import { pagesOf } from '../../src/verify/compare/site.js';
import { EMPTY } from '../../src/verify/probe/protocol.js';
import { type Made, madeBuild } from '../support/verify.js';

const means = { builder: builderFor([]), browser: () => Promise.reject(new Error('there is no browser')) };

async function differences(old: Build, now: Build) {
  const found = await compareBuilds({ ...old, bundles: [] }, now, means);
  expect(found.notCompared.filter(({ what }) => what !== 'pages')).toEqual([]);
  return found.differences.map(({ kind, file, after }) => `${kind} ${file}: ${after}`);
}

type Output = Parameters<typeof madeBuild>[0];
const between = (old: Output, now: Output, made: Made = {}, madeNow = made) =>
  differences(madeBuild({ 'dist/main.js': '', ...old }, made), madeBuild({ 'dist/main.js': '', ...now }, madeNow));

const PNG = 'PNG image';
const page = (...scripts: string[]) => `<body>${scripts.map((src) => `<script src="${src}"></script>`).join('')}`;

describe('files', () => {
  test('hashes, chunk ids, licence files and inlining make no difference', async () => {
    const sources = { 'src/a.png': PNG, 'src/b.png': 'other' };
    const old = madeBuild(
      {
        'dist/index.html': page('vendors~main.js', 'main.0a1b2c3d.js'),
        'dist/main.0a1b2c3d.js': '/*! kit v1.0, built 2020-01-01 */run()',
        'dist/vendors~main.js': '',
        'dist/0.js': '',
        'dist/a.Xy3_k.png': PNG,
        'dist/0123456789abcdef0123456789abcdef.png': 'other',
      },
      { sources, split: ['dist/vendors~main.js'], lazy: ['dist/0.js'] },
    );
    const now = madeBuild(
      {
        'dist/index.html': page('543.js', 'main.ffeeddcc.js'),
        'dist/main.ffeeddcc.js': `run("data:image/png;base64,${btoa('other')}")`,
        'dist/main.ffeeddcc.js.LICENSE.txt': '/*! kit v1.0, built 2026-02-03 */',
        'dist/543.js': '',
        'dist/a.9QzLm.png': PNG,
      },
      { sources, split: ['dist/543.js'] },
    );
    expect(await differences(old, now)).toEqual([]);
  });

  test('a split chunk keeps its name where no generated page loads it', async () => {
    const [was, is] = ['dist/vendors~main.js', 'dist/543.js'];
    expect(await between({ [was]: 'a' }, { [is]: 'b' }, { split: [was] }, { split: [is] })).toEqual([
      `file-renamed ${was}: ${is}`,
    ]);
  });

  test.each<[string, Output, Output, string]>([
    [
      'a map',
      { 'dist/main.js': 'a', 'dist/main.js.map': { sources: ['a.js'] } },
      { 'dist/main.js': 'a' },
      'file-gone dist/main.js.map: no such file',
    ],
    [
      'a compressed copy',
      { 'dist/main.js.gz': 'z' },
      { 'dist/main.js.br': 'z' },
      'file-renamed dist/main.js.gz: dist/main.js.br',
    ],
    [
      "a hashed asset's folder",
      { 'dist/img/a.0a1b2c3d.png': PNG },
      { 'dist/a.0a1b2c3d.png': PNG },
      'file-renamed dist/img/a.0a1b2c3d.png: dist/a.0a1b2c3d.png',
    ],
    [
      'the winner of two copies',
      { 'dist/terms.txt': 'ours' },
      { 'dist/terms.txt': 'sample' },
      'asset-changed dist/terms.txt: a copy of b/terms.txt',
    ],
    [
      'a file that was kept back',
      {},
      { 'dist/terms.txt': 'sample' },
      'file-added dist/terms.txt: a copy of b/terms.txt',
    ],
    [
      'an image of JavaScript',
      {},
      { 'dist/a.png': 'export default "x"' },
      'asset-holds-code dist/a.png: export default "x"',
    ],
  ])('tells of %s', async (_, old, now, expected) => {
    expect(await between(old, now, { sources: { 'a/terms.txt': 'ours', 'b/terms.txt': 'sample' } })).toEqual([
      expected,
    ]);
  });

  test('tells of a chunk that must now be loaded first', async () => {
    expect(await between({}, { 'dist/7.js': '' }, {}, { split: ['dist/7.js'] })).toEqual([
      'file-added dist/7.js: dist/7.js, dist/main.js',
    ]);
  });
});

describe('references', () => {
  test("a stylesheet's URL counts from the stylesheet, and what was missing before does not count", async () => {
    const output = (url: string) => ({
      'dist/css/a.css': `a{background:url(${url}),url(/from-server.png)}`,
      'dist/a.png': PNG,
    });
    expect(await between(output('../a.png'), output('/a.png'))).toEqual([]);
    expect(await between(output('../a.png'), output('a.png'))).toEqual(['missing-reference dist/css/a.css: a.png']);
  });

  test.each([
    [{ main: { js: ['main.js'], css: [] }, more: 1 }, undefined],
    [{ main: { assets: { js: ['main.js'] } } }, 'main > assets > js[]: main.js'],
    [{ main: { js: ['auto/main.js'] } }, 'main > js[]: auto/main.js'],
  ])('holds a manifest against %j', async (now, after) => {
    const found = await between({ 'assets.json': { main: { js: ['main.js'] } } }, { 'assets.json': now });
    expect(found).toEqual(after ? [`manifest-shape assets.json: ${after}`] : []);
  });

  test("a source map's paths matter only where something maps them", async () => {
    const map = (source: string) => ({ 'dist/main.js.map': { sources: [source] } });
    const [old, now] = [map('webpack:///./a.js'), map('webpack://shop/./a.js')];
    expect(await between(old, now)).toEqual([]);
    expect(await between(old, now, { sources: { '.vscode/launch.json': '"webpack:///./*"' } })).toEqual([
      'source-map-paths dist/main.js.map: webpack://shop/./a.js',
    ]);
  });

  test('a service worker keeps the entry in its list', async () => {
    const old = { 'dist/sw.js': '', 'dist/precache-manifest.0a1b2c3d.js': 'self.__precacheManifest=["main.js"]' };
    expect(await between(old, { 'dist/sw.js': 'precacheAndRoute(["main.js"])' })).toEqual([]);
    expect(await between(old, { 'dist/sw.js': 'precacheAndRoute([])' })).toEqual([
      'manifest-shape dist/sw.js: not listed',
    ]);
  });
});

describe('modules', () => {
  const sources = { 'src/a.js': '', 'src/b.js': '', 'src/b.ts': '', 'src/a.css': '.kept{top:0}.lost{top:0}' };
  const importing = (request: string, target?: string, bundled = true): Made => ({
    sources,
    modules: ['src/a.js', ...(target ? [target] : [])].map((file, at) => ({
      file,
      query: '',
      bundled: at === 0 || bundled,
      inChild: false,
      type: '',
    })),
    imports: target ? [{ issuer: 'src/a.js', request, target }] : [],
  });

  test.each<[string, string, string | undefined, boolean, string?]>([
    ['./b', 'src/b.js', 'src/b.ts', true, 'import-moved src/a.js: src/b.ts'],
    ['./b', 'src/b.js', undefined, true, 'module-gone src/b.js: in no output file'],
    ['./b', 'src/b.js', 'src/b.js', false],
    ['./a.css', 'src/a.css', 'src/a.css', false, 'rules-gone src/a.css: in no output file'],
    ['kit', 'node_modules/kit/a.js', 'node_modules/.pnpm/kit@1/node_modules/kit/a.js', true],
    ['kit', 'node_modules/kit/index.js', 'node_modules/kit/es/index.js', true],
    [
      'kit',
      'node_modules/kit/full.js',
      'node_modules/kit/index.js',
      true,
      'import-moved src/a.js: node_modules/kit/index.js',
    ],
    ['url', 'node_modules/url/url.js', 'node_modules/native-url/index.js', true],
    ['url', 'node_modules/url/url.js', EMPTY, true, `import-moved src/a.js: ${EMPTY}`],
  ])('%s: from %s to %s, bundled %s', async (request, before, after, bundled, expected) => {
    expect(await between({}, {}, importing(request, before), importing(request, after, bundled))).toEqual(
      expected ? [expected] : [],
    );
  });

  test('a class of a source is missed, and a generated one is not', async () => {
    const css = (text: string) => ({ 'dist/a.css': text });
    expect(await between(css('.kept{top:0}.x1{top:0}.lost{}'), css('.kept,.y2{top:0}'), { sources })).toEqual([]);
    expect(await between(css('.kept{top:0} .lost{top:0}'), css('.kept{top:0}'), { sources })).toEqual([
      'rules-gone dist/a.css: no such rules',
    ]);
  });
});

describe('text and syntax', () => {
  test('a page keeps its comments', async () => {
    expect(await between({ 'dist/a.html': '<!-- ko if: a --><p>' }, { 'dist/a.html': '<p>' })).toEqual([
      'comment-lost dist/a.html: no such comment',
    ]);
  });

  test('a header has to stay at the top of its file', async () => {
    const header = '// ==UserScript==\n// ==/UserScript==\n';
    const now = { 'dist/main.js': 'a()', 'dist/main.js.LICENSE.txt': header };
    expect(await between({ 'dist/main.js': `${header}a()` }, now)).toEqual(['banner-lost dist/main.js: a()']);
  });

  test.each<[string, Made, number]>([
    ['var a', {}, 1],
    ['var a', { sources: { '.browserslistrc': 'ie 11' } }, 1],
    ['var a', { sources: { '.browserslistrc': 'defaults' } }, 0],
    ['var a', { sources: { '.babelrc': '{ "presets": [["env", { "targets": ["> 0.25%", "not ie 11"] }]] }' } }, 0],
    ['var a', { sources: { 'babel.config.js': 'module.exports = { targets: { ie: 11 } };' } }, 1],
    ['var a', { sources: { 'babel.config.js': 'module.exports = { targets: { chrome: 80 } };' } }, 0],
    ['var a', { platform: 'node' }, 0],
    ['class A {}', {}, 0],
  ])('an arrow function after %j, with %j', async (old, made, count) => {
    expect(await between({ 'dist/main.js': old }, { 'dist/main.js': '()=>1' }, made)).toEqual(
      Array(count).fill('es5-lost dist/main.js: ()=>1'),
    );
  });
});

describe('pages', () => {
  test("are the build's, else the project's, else a bare one", () => {
    const shown = (output: Output, made: Made) =>
      pagesOf(madeBuild({ 'dist/main.js': '', ...output }, made)).map(({ name, url, mounts }) => [
        name,
        url,
        mounts[0]?.prefix,
      ]);
    expect(shown({ 'dist/index.html': page('/app/main.js') }, { publicPath: '/app/' })).toEqual([
      ['dist/index.html', '/app/', '/app/'],
    ]);
    expect(shown({}, { sources: { 'views/shop.html': page('/static/js/main.js') } })).toEqual([
      ['views/shop.html', '/shop.html', '/static/js/'],
    ]);
    expect(shown({}, {})).toEqual([['dist/main.js', '/', '/']]);
    expect(shown({}, { platform: 'node' })).toEqual([]);
  });

  const sight = (seen: Partial<Sight>): Sight => ({
    text: [],
    styles: {},
    brokenImages: [],
    globals: [],
    errors: [],
    loggedErrors: [],
    printed: [],
    failed: [],
    blocked: [],
    ...seen,
  });
  const color = (value: string) => ({ styles: { body: { color: value } } });

  test.each<[Partial<Sight>[], Partial<Sight>[], string?]>([
    [[{ errors: ['TypeError: e.a is not a function'] }], [{ errors: ['TypeError: (0 , t.b) is not a function'] }]],
    [[{}], [{ errors: ['ReferenceError: process is not defined'] }], 'page-error'],
    [[{ text: ['Shop', '0.31'] }, { text: ['Shop', '0.72'] }], [{ text: ['Shop', '0.55'] }]],
    [[{ text: ['Shop', '0.31'] }, { text: ['Shop', '0.72'] }], [{ text: ['0.55'] }], 'page-text'],
    [[{ text: ['Built at 10:31:02', 'a b'] }], [{ text: ['Built at 10:32:40', 'ab'] }]],
    [[{ failed: ['/api/user'] }], [{ failed: ['/api/user', '/favicon.ico'] }]],
    [[{}], [{ failed: ['/7.js'] }], 'page-request'],
    [[color('rgb(10, 0, 0)')], [color('rgb(11, 0, 0)')]],
    [[color('rgb(10, 0, 0)'), color('rgb(90, 0, 0)')], [color('rgb(0, 0, 200)')]],
    [[color('rgb(10, 0, 0)')], [color('rgb(0, 0, 200)')], 'page-style'],
    [[{ globals: ['webpackJsonp', 'setImmediate', 'jQuery35109'] }], [{}]],
    [[{ styles: { a: { 'z-index': '2' } } }], [{ styles: { a: { 'z-index': '1050' } } }]],
    [[{ globals: ['$'] }], [{}], 'globals'],
  ])('%j against %j', (old, now, kind) => {
    const found = compareSights({ name: 'index.html', url: '/', mounts: [] }, old.map(sight), now.map(sight));
    expect(found.map((each) => each.kind)).toEqual(kind ? [kind] : []);
  });
});

test('alone, it compares nothing, and takes only certain faults', async () => {
  const now = madeBuild({ 'dist/index.html': `${page('/socket.io/socket.io.js')}<img src="[object Module]">` });
  const found = await compareBuilds('there is none', now, means);
  expect(found).toMatchObject({ compared: [], differences: [{ kind: 'missing-reference', after: '[object Module]' }] });
  expect(found.notCompared.map(({ why }) => why)).toEqual(['there is none', 'there is no browser']);
});
