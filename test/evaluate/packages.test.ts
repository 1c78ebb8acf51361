// Each model is held against the real package.
import { describe, expect, test } from 'vitest';
import { textOf } from '../../src/source/syntax.js';
import { rulesOf, ruleTreeOf } from '../../src/rules/rule-tree.js';
import { writtenUseItems } from '../../src/rules/use-items.js';
import { entriesOf } from '../../src/values/entries.js';
import { createProject } from '../support/cli.js';
import { compareRuns, evaluateText, explainer } from '../support/evaluate.js';
import { type Random, randomFrom, seeds } from '../support/random.js';

function generateParts({ pick, some, chance }: Random) {
  const maybe = (percent: number, text: string) => (chance(percent) ? `${text}, ` : '');
  const flag = () => pick('process.env.B', 'process.env.C');
  const list = (make: () => string, least = 0) =>
    `[${some(least, 3, () => (chance(15) ? `...(${flag()} ? [${make()}] : [])` : make()))}]`;
  const name = () => pick("'a'", "'b'", "'c'", "'a?x'");
  const options = () => `options: { ${pick('p', 'q')}: ${pick('1', '[2]', '{ r: 3 }')} }`;
  const item = () => (chance(50) ? name() : `{ loader: ${name()}, ${maybe(60, options())}}`);
  const rule = (depth = 0): string => {
    const conditions =
      maybe(90, `test: ${pick('/x/', '/y/', `${flag()} ? /x/ : /y/`)}`) +
      maybe(20, `include: ${pick("'/i'", "['/i', '/j']", "['/j', '/i']")}`);
    const loaders = pick(
      `use: ${list(item, 1)}`,
      `use: ${list(item, 1)}`,
      `loaders: ${list(name, 1)}`,
      `loader: ${name()}`,
      `loader: ${name()}, ${options()}`,
    );
    return `{ ${conditions}${maybe(10, "enforce: 'pre'")}${depth === 0 && chance(12) ? `oneOf: ${list(() => rule(1))}` : loaders} }`;
  };
  const part = () =>
    `{ ${maybe(85, `module: { rules: ${list(rule)} }`)}${maybe(50, `plugins: ${list(name)}`)}` +
    `${maybe(40, `devtool: ${pick("'eval'", 'false', 'undefined', 'null')}`)}` +
    `${maybe(40, `entry: ${pick("'./e'", "['./f']", "{ g: ['./g'] }", "{ g: './h', i: './i' }", `${flag()} ? ['./j'] : { g: ['./k'] }`)}`)}}`;
  return `const p = ${part()};\nconst q = ${part()};\nconst r = ${flag()} ? ${part()} : {};\n`;
}

/** Changes the result afterwards, and exports the parts too, so that what they share shows. */
const AFTERWARDS = `
  if (result.module && result.module.rules[0]) result.module.rules[0].seen = true;
  module.exports = { result, p, q };`;

function expectReal(calls: string[], header: string, aliases?: Record<string, string>, root?: string) {
  let exact = 0;
  for (const call of calls) {
    for (const seed of seeds(15)) {
      const text = `${header}\n${generateParts(randomFrom(seed))}const result = ${call};${AFTERWARDS}`;
      const runs = compareRuns(text, aliases, root);
      expect(
        runs.filter(({ result }) => result !== 'exact').map(({ result, env }) => [result, env]),
        text,
      ).toEqual([]);
      exact += runs.length;
    }
  }
  expect(exact).toBeGreaterThan(calls.length * 50);
}

describe('webpack-merge', () => {
  test.each([
    'merge(p, q, r)',
    'merge([p, process.env.B && q, r].filter(Boolean))',
    'merge.smart(p, q, r)',
    "merge.strategy({ plugins: 'prepend', 'module.rules': 'replace', entry: 'prepend' })(p, q, r)",
    "merge.smartStrategy({ 'module.rules': 'prepend' })(p, q)",
    "merge.smartStrategy({ 'module.rules.use': 'prepend', 'module.rules.loaders': 'replace' })(p, q)",
    "merge({ customizeArray: (a, b, key) => (key === 'plugins' ? [...b, ...a] : undefined) })(p, q)",
    "merge({ customizeArray: merge.unique('plugins', ['a'], (name) => name[0]) })(p, q)",
    'merge.multiple({ x: p, y: r }, { x: q })[0]',
  ])('4: %s', (call) => {
    const { root } = createProject({ 'package.json': { dependencies: { 'webpack-merge': '^4.2.2' } } });
    expectReal([call], "const merge = require('webpack-merge');", { 'webpack-merge': 'webpack-merge-4' }, root);
  });

  test.each([
    'merge(p, q, r)',
    'merge(p)',
    'merge([p, q])',
    "mergeWithCustomize({ customizeArray: customizeArray({ 'module.*': 'prepend', plugins: CustomizeRule.Replace }) })(p, q, r)",
    "mergeWithCustomize({ customizeObject: customizeObject({ module: 'prepend', entry: 'replace' }) })(p, q)",
    "mergeWithCustomize({ customizeArray: unique('plugins', ['a'], (name) => name[0]) })(p, q)",
    "mergeWithRules({ module: { rules: { test: 'match', use: 'replace' } }, plugins: 'prepend' })(p, q, r)",
    "mergeWithRules({ module: { rules: { test: 'match', include: 'match', use: 'prepend' } } })(p, q)",
    "mergeWithRules({ module: { rules: { test: CustomizeRule.Match, use: { loader: 'match', options: 'replace' } } } })(p, q)",
    "mergeWithRules({ module: { rules: { test: 'match', use: { loader: 'match', options: 'merge' } } } })(p, q)",
  ])('6: %s', (call) => {
    const names = 'merge, mergeWithCustomize, mergeWithRules, customizeArray, customizeObject, unique, CustomizeRule';
    expectReal([call], `const { ${names} } = require('webpack-merge');`);
  });

  test('a rule that smart folds into another keeps the place of each loader', () => {
    const { configs } = evaluateText(`module.exports = require('webpack-merge').smart(
      { module: { rules: [{ test: /x/, use: ['a', 'b'] }] } },
      { module: { rules: [{ test: /x/, use: [{ loader: 'b', options: { p: 1 } }, 'c'] }] } });`);
    const [rule, ...others] = rulesOf(ruleTreeOf(configs[0], 4));
    const items = writtenUseItems(rule);
    expect(others).toEqual([]);
    expect(items.map(({ loader }) => [textOf(loader.origin), loader.origin.node.loc.start.line])).toEqual([
      ["'a'", 2],
      ["'b'", 3],
      ["'c'", 3],
    ]);
    expect(textOf(entriesOf(items[1].holder, 'options')[0].site)).toBe('options: { p: 1 }');
  });

  test('a smart merge of rules that cannot be compared is not certain', () => {
    const explain = explainer(`module.exports = require('webpack-merge').smart(
      { module: { rules: [{ test: /x/, include: [require('vendor').a, '/'], use: ['a'] }] } },
      { module: { rules: [{ test: /x/, include: [require('vendor').b, '/'], use: ['a'] }] } });`);
    expect(explain('x')[0]).toMatchObject({ certain: false, loaders: [{ name: 'a' }, { name: 'a' }] });
  });
});

test.each([
  '_.merge({}, p, q, r)',
  '_.merge(p, q)',
  '_.defaults({}, p, r)',
  '_.defaultsDeep({}, p, q)',
  '_.assign({}, p, _.omit(q, "module"), _.pick(r, ["entry", "devtool"]))',
  '_.cloneDeep(p)',
  '_.clone(p)',
  "require('lodash/merge')({}, p, q)",
  "_.set(p, 'resolve.modules[1]', _.get(q, 'module.rules[0].test', 'none'))",
  "({ list: _.uniq(_.compact(_.flatten(_.map([p, q, r], 'plugins')))), keys: _.map(p, (value, key) => key) })",
  "({ found: _.find(_.get(p, 'module.rules'), { loader: 'a' }), others: _.reject(q.plugins, (name) => name === 'a') })",
  "({ gone: _.remove(p.plugins || [], (name) => name !== 'b'), last: _.last(_.concat([], q.plugins, 'z')) })",
  "_.forEach(p, (value, key) => { q[key + 's'] = _.castArray(value); return _.isPlainObject(value); })",
  'deepmerge(p, q)',
  'deepmerge.all([p, q, r])',
  'extend(true, {}, p, q, r)',
  'extend({}, p, q)',
  'JSON.parse(JSON.stringify(p))',
])('%s', (call) => {
  expectReal([call], "const _ = require('lodash'), deepmerge = require('deepmerge'), extend = require('extend');");
});
