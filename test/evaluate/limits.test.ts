// Hostile configs. Each has to finish in a small heap, and what it does not touch has to stay usable.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createProject } from '../support/cli.js';
import { explainer } from '../support/evaluate.js';

const times = (count: number, line: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => line(at)).join('\n');
const STYLES = "{ test: /\\.css$/, use: 'css-loader' }";
const config = (code: string, rule = '{ test: /\\.js$/, use: x }') =>
  `${code}\nmodule.exports = { module: { rules: [${STYLES}, ${rule}] } };\n`;
const SMALL_HEAP = { NODE_OPTIONS: '--max-old-space-size=400' };

function explainBoth(text: string, files = {}) {
  const project = createProject({ 'webpack.config.js': text, ...files });
  const { status, stdout, stderr } = project.run(['explain', 'a.css', 'a.js', '--json'], { env: SMALL_HEAP });
  expect(status, stdout + stderr).toBe(0);
  const [css, js] = JSON.parse(stdout).results;
  return { css, js, project };
}

const namesIn = ({ loaders }) => loaders.map(({ name }) => name);

describe('past a limit of the evaluator the value is unknown, and the rest is still certain', () => {
  test.each([
    ['an endless loop', "let x = 'a'; while (true) x = 'b';", 'too many steps'],
    [
      'a loop that returns late',
      "const x = (() => { for (let i = 0; ; i++) if (i > 1e7) return 'a'; })();",
      'too many steps',
    ],
    ['endless recursion', 'const f = (n) => f(n + 1); const x = f(0);', 'nested too deeply'],
    [
      'exponential recursion',
      "const f = (n) => (n < 2 ? 1 : f(n - 1) + f(n - 2)); const x = 'a' + f(60);",
      'too many steps',
    ],
    ['a catastrophic pattern', "const x = `${'a'.repeat(50)}!`.replace(/(a+)+$/, 'b');", 'takes too long'],
    ['a string that doubles', "let x = 'ab'; for (let i = 0; i < 100; i++) x += x;", 'too long'],
    ['a huge repeat', "const x = 'a'.repeat(2 ** 28);", 'too long'],
    ['a huge replacement', "const s = 'a'.repeat(9e5); const x = s.replace(/a/g, s);", 'too long'],
    ['many long strings', "const s = 'a'.repeat(9e5); let x; for (let i = 0; i < 999; i++) x = s + i;", 'too long'],
    ['an array that doubles', "let x = ['a']; for (let i = 0; i < 100; i++) x = x.concat(x);", 'too long'],
    ['a huge array', "const x = Array(1e9).fill('a');", 'too long'],
    ['a long sum', `const x = 'a'${" + 'a'".repeat(50_000)};`, 'nested too deeply'],
  ])('%s', (_, code, reason) => {
    const { css, js } = explainBoth(config(code));
    expect([css.certain, namesIn(css)]).toEqual([true, ['css-loader']]);
    expect(js.certain).toBe(false);
    expect(js.doubts.join()).toContain(reason);
  });
});

test('a condition that backtracks without end is a maybe', () => {
  const { js } = explainBoth(config('', "{ test: /^(.*)*(.*)*(.*)*x$/, use: 'a-loader' }"));
  expect(js).toMatchObject({ certain: false, doubts: [expect.stringContaining('takes too long')] });
});

test('files that import one another see what Node would give them', () => {
  const { js } = explainBoth(config("const { x } = require('./a');"), {
    'a.js': "exports.early = 'early'; exports.x = require('./b').name; exports.late = 'late';",
    'b.js': "const a = require('./a'); require('./webpack.config'); exports.name = `${a.early}-${a.late}`;",
  });
  expect([js.certain, namesIn(js)]).toEqual([true, ['early-undefined']]);
});

describe('40 independent unknown branches', () => {
  const branches = (change: (loader: string) => string) =>
    times(40, (at) => `if (process.env.V${at}) ${change(`'l${at}'`)};`);

  test.each([
    ['push', (loader) => `x.push(${loader})`],
    ['spread', (loader) => `x = [...x, ${loader}]`],
    ['concat', (loader) => `x = x.concat(${loader})`],
    ['splice', (loader) => `x.splice(1, 0, ${loader})`],
  ])('that %s', (name, change) => {
    const { css, js } = explainBoth(config(`let x = [];\n${branches(change)}`));
    expect([css.certain, js.certain]).toEqual([true, false]);
    // Each splice may land at any of the places so far, which meets the limit on conditional items.
    if (name === 'splice')
      expect([namesIn(js), js.doubts.join()]).toEqual([
        expect.arrayContaining(['l0']),
        expect.stringContaining('too many'),
      ]);
    else expect([new Set(namesIn(js)).size, js.doubts]).toEqual([40, []]);
  });

  test('that each merge a part in', () => {
    const { css, js } = explainBoth(
      `const { merge } = require('webpack-merge');
      let config = { module: { rules: [${STYLES}] } };
      ${branches((loader) => `config = merge(config, { module: { rules: [{ test: /\\.js$/, use: ${loader} }] } })`)}
      module.exports = config;`,
    );
    expect([css.certain, js.certain]).toEqual([true, false]);
    expect(new Set(namesIn(js)).size).toBe(40);
    expect(js.doubts).toEqual([]);
  });
});

test.each([
  ['deep nesting', `const x = ${'['.repeat(20_000)}${']'.repeat(20_000)};`, 'nested too deeply'],
  ['a huge file', `// ${'x'.repeat(2_000_000)}`, 'longer than 2000000 characters'],
])('the parser refuses %s', (_, code, reason) => {
  const { status, stderr } = createProject({ 'webpack.config.js': config(code) }).run(['explain', 'a.js']);
  expect(status).toBe(2);
  expect(stderr).toMatch(new RegExp(`webpack.config.js:1:1: .*${reason}`));
});

describe('nothing in a config runs', () => {
  const WRITE = JSON.stringify("process.getBuiltinModule('fs').writeFileSync('ran', '')");

  test('no route to eval or Function does', () => {
    const routes = [
      ...['eval', '(0, eval)', 'globalThis.eval', "require('vm').runInThisContext"].map((run) => `${run}(${WRITE})`),
      ...['Function', 'new Function', "''.constructor.constructor", '[].map.constructor', '(() => {}).constructor'].map(
        (make) => `${make}(${WRITE})()`,
      ),
      ...['({}).__proto__.constructor.constructor', "/a/['constr' + 'uctor'].constructor", 'path.join.constructor'].map(
        (make) => `${make}(${WRITE})()`,
      ),
      "require('fs').writeFileSync('ran', '')",
      "require('child_process').execSync('echo > ran')",
    ];
    const { js, project } = explainBoth(config(`const path = require('path'); const x = [${routes.join(',\n')}];`));
    expect(js.certain).toBe(false);
    expect(fs.readdirSync(project.root)).toEqual(['webpack.config.js']);
  });

  test.each([
    "({}).__proto__.use = 'x'",
    "Object.prototype.use = 'x'",
    'Object.assign({}, JSON.parse(\'{ "__proto__": { "use": "x" } }\')).__proto__.use = \'x\'',
  ])('%s reaches no real prototype, and leaves the answer open', (code) => {
    const [{ certain }] = explainer(config(`${code};`, '{ test: /\\.js$/ }'))('a.js');
    expect(certain).toBe(false);
    expect('use' in {}).toBe(false);
  });
});
