// Random calls on a live config and on its draft: the rewritten file, when run, must equal the live result.
import { createRequire } from 'node:module';
import path from 'node:path';
import { compileFunction } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as api from '../../src/api/index.js';

const FILE = path.resolve('webpack.config.js');
const require = createRequire(FILE);

class Plugin {
  options;
  constructor(options) {
    this.options = options;
  }
}

function load(source: string, env = {}) {
  const module = { exports: {} };
  const loader = (name) => (name === 'sample-plugin' ? Plugin : require(name));
  compileFunction(source, ['module', 'require', '__dirname', 'process'])(module, loader, path.dirname(FILE), { env });
  return module.exports;
}

const ending = fc.constantFrom('js', 'css', 'svg', 'txt');
const loader = fc.constantFrom('a-loader', 'b-loader', 'c-loader');
const key = fc.constantFrom('x', 'y', 'needs-quotes');
const data = fc.oneof(
  fc.constantFrom(true, false, null, 0, 7, '', "it's", 'a\nb'),
  fc.constant([1, 'two']),
  fc.constant({ x: { y: 1 } }),
);
const index = fc.nat(5);

const USES = [
  (a) => `loader: '${a}'`,
  (a) => `loader: '${a}', options: { x: 1 + 1 }`,
  (a) => `use: '${a}'`,
  (a, b) => `use: '${a}!${b}'`,
  (a) => `use: { loader: '${a}', options: { y: [] } }`,
  (a, b) => `use: [\n        '${a}', // first\n        { loader: '${b}', options: { x: { y: 2 } } },\n      ]`,
  () => "type: 'asset', include: path.join(__dirname, 'src')",
];
const rule = fc
  .tuple(ending, fc.constantFrom(...USES), loader, loader)
  .map(([end, use, a, b]) => `{ test: /\\.${end}$/, ${use(a, b)} }`);
const nested = fc.oneof(
  { weight: 4, arbitrary: rule },
  { weight: 1, arbitrary: fc.array(rule, { maxLength: 3 }).map((rules) => `{ oneOf: [${rules.join(', ')}] }`) },
);

const HEAD = "const path = require('path');\nconst SamplePlugin = require('sample-plugin');\n";
const REST = "entry: './a.js', resolve: { extensions: ['.js'] }, plugins: [new SamplePlugin({ x: 1 })]";
const LAYOUTS = [
  (rules) =>
    `module.exports = {\n  ${REST},\n  module: {\n    rules: [\n${rules.map((each) => `      // a rule\n      ${each},\n`).join('')}    ],\n  },\n};\n`,
  (rules) => `const rules = [${rules.join(', ')}];\nmodule.exports = { ${REST}, module: { rules } };`,
  (rules) =>
    `${rules.map((each, at) => `const r${at} = ${each};\n`).join('')}module.exports = { module: { rules: [${rules.map((_, at) => `r${at}`)}] }, ${REST} };`,
  (rules) =>
    `const config = { ${REST}, module: { rules: [] } };\n${rules.map((each) => `config.module.rules.push(${each});\n`).join('')}config.mode = 'none';\nmodule.exports = config;`,
  ([first, ...rest]) =>
    `const base = { ${REST} };\nconst more = [${rest.join(', ')}];\nmodule.exports = { ...base, module: { rules: [${first}, ...more] } };`,
  ([first, ...rest]) =>
    `const { merge } = require('webpack-merge');\nconst base = { ${REST}, mode: 'none', module: { rules: [${first}] } };\nmodule.exports = merge(base, { mode: 'development', resolve: { extensions: ['.ts'] }, module: { rules: [${rest.join(', ')}] } });`,
  ([first, ...rest]) =>
    `module.exports = Object.assign({}, { ${REST} }, { module: { rules: [${first}].concat([${rest.join(', ')}]).filter(Boolean) } });`,
  (rules) =>
    `function make(name) {\r\n\tconst config = { ${REST} }\r\n\tconfig.name = name\r\n\tconfig.module = {}\r\n\tconfig.module.rules =\r\n\t\t[ ${rules.join('\r\n\t\t, ')}\r\n\t\t]\r\n\treturn config\r\n}\r\nmodule.exports = make('a')`,
];
const source = fc
  .tuple(fc.constantFrom(...LAYOUTS), fc.array(nested, { minLength: 1, maxLength: 4 }))
  .map(([layout, rules]) => HEAD + layout(rules));

const call = (run, ...parts) =>
  fc.tuple(...parts).map((args) => ({
    run: (config) => run(config, ...structuredClone(args)),
    [fc.toStringMethod]: () => `${run} with ${fc.stringify(args)}`,
  }));
const newRule = fc
  .tuple(ending, loader)
  .map(([end, name]) => ({ test: new RegExp(`\\.${end}$`), use: [{ loader: name }] }));
const query = fc.oneof(
  ending.map((end) => ({ file: `src/a.${end}` })),
  loader.map((name) => ({ loader: name })),
);
const ruleAt = (config, at) => config.module.rules.at(at % config.module.rules.length) ?? {};
const only = (config, name) => new api.RuleSet(config.module.rules).filter(name).length === 1;

const step = fc.oneof(
  call(
    (c, name, q, added) => api[name](c, q, added),
    fc.constantFrom('insertBeforeRule', 'insertAfterRule', 'replaceRule', 'deleteRule'),
    query,
    newRule,
  ),
  call(
    (c, name, a, b) => api[name](c, { loader: a }, b),
    fc.constantFrom('insertBeforeUseItem', 'insertAfterUseItem', 'replaceUseItem', 'deleteUseItem'),
    loader,
    loader,
  ),
  call(
    (c, name, k, value) =>
      api.findUseItems(c, { loader: name }).forEach((item) => item.loader && ((item.options ??= {})[k] = value)),
    loader,
    key,
    data,
  ),
  call((c, name, k) => delete api.firstUseItem(c, { loader: name })?.options?.[k], loader, key),
  call(
    (c, name) =>
      only(c, name) &&
      new api.RuleSet(c.module.rules).insertRuleAfterMatch(name, (match) => ({ ...match, test: /copy/ })),
    loader,
  ),
  call(
    (c, end, k, value) =>
      new api.RuleSet(c.module.rules).forAllMatching(
        `.${end}`,
        (match) => (match.parser = { ...match.parser, [k]: value }),
      ),
    ending,
    key,
    data,
  ),
  call(
    (c, method, added) => c.module.rules[method](added),
    fc.constantFrom('push', 'unshift', 'pop', 'shift', 'reverse'),
    newRule,
  ),
  call((c, from, to) => c.module.rules.splice(to, 0, ...c.module.rules.splice(from, 1)), index, index),
  call((c, at) => (c.module.rules = c.module.rules.filter((_, other) => other !== at)), index),
  call((c, value) => (c.module.rules = c.module.rules.map((each) => ({ ...each, layer: value }))), data),
  call(
    (c, at, added) => at < c.module.rules.length && (c.module.rules[at] = { oneOf: [added, c.module.rules[at]] }),
    index,
    newRule,
  ),
  call((c, at, k) => delete ruleAt(c, at)[k], index, fc.constantFrom('test', 'include', 'options')),
  call((c, a, b) => ruleAt(c, a).include && (ruleAt(c, b).exclude = ruleAt(c, a).include), index, index),
  call((c, k, value) => (c[k] = value), fc.constantFrom('mode', 'name'), data),
  call((c, k) => delete c[k], fc.constantFrom('mode', 'resolve', 'entry')),
  call((c, k, value) => api.chain(c).output.set(k, value).end().resolve.alias.set(k, 'to'), key, data),
  call(
    (c, method, end) => api.chain(c).resolve.extensions[method](`.${end}`),
    fc.constantFrom('add', 'prepend', 'delete'),
    ending,
  ),
  call((c, name, file) => api.chain(c).entry(name).add(file), fc.constantFrom('main', 'other'), key),
  call(
    (c, name, k, value) =>
      api
        .chain(c)
        .module.rule('named')
        .test(/n/)
        .use(name)
        .loader(name)
        .tap((options) => ({ ...options, [k]: value })),
    loader,
    key,
    data,
  ),
  call(
    (c, k, value) =>
      api
        .chain(c)
        .plugins.values()[0]
        .tap(([options]) => [{ ...options, [k]: value }]),
    key,
    data,
  ),
);

test('a rewritten config equals the live one after the same calls', () => {
  const property = fc.property(source, fc.array(step, { minLength: 1, maxLength: 6 }), (text, steps) => {
    const codemod = (config) => steps.forEach(({ run }) => run(config));
    const live = api.applyCodemod(load(text), codemod);
    const rewritten = api.transformSource(text, codemod, { path: FILE });
    expect(load(rewritten), rewritten).toEqual(live);
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 5), numRuns: Number(process.env.RUNS ?? 500) });
});

const BRANCHING = [
  (a, b, c) => `module.exports = { ${REST}, module: { rules: [${a}, on && ${b}, ${c}].filter(Boolean) } };`,
  (a, b, c) => `module.exports = { ${REST}, module: { rules: [...(on ? [${a}] : []), ${b}, ...(on ? [] : [${c}])] } };`,
  (a, b, c) => `module.exports = { ${REST}, module: { rules: [on ? ${a} : ${b}, ${c}] } };`,
  (a, b, c) => `module.exports = { ${REST}, module: { rules: on ? [${a}, ${b}] : [${c}] } };`,
  (a, b, c) =>
    `const config = { ${REST}, module: { rules: [${a}] } };\nif (on) {\n  config.mode = 'none';\n  config.module.rules.push(${b});\n} else config.module.rules.unshift(${c});\nmodule.exports = config;`,
  (a, b, c) =>
    `const { merge } = require('webpack-merge');\nconst base = { ${REST}, module: { rules: [${a}] } };\nmodule.exports = on ? merge(base, { mode: 'none', module: { rules: [${b}] } }) : merge(base, { module: { rules: [${c}] } });`,
  (a, b, c) =>
    `const { merge } = require('webpack-merge');\nmodule.exports = merge({ ${REST}, module: { rules: [${a}] } }, on ? { module: { rules: [${b}] } } : { mode: 'none', module: { rules: [${c}] } });`,
];

/** Calls whose meaning does not depend on positions, which differ between branches. */
const stepOnAnyBranch = fc.oneof(
  call(
    (c, name, k, value) =>
      api.findUseItems(c, { loader: name }).forEach((item) => item.loader && ((item.options ??= {})[k] = value)),
    loader,
    key,
    data,
  ),
  call(
    (c, q, value) => api.findRules(c, q).forEach((match) => (match.parser = { ...match.parser, value })),
    query,
    data,
  ),
  call((c, q) => {
    while (api.deleteRule(c, q));
  }, query),
  call(
    (c, a, b) => api.findRules(c, { loader: a }).forEach((match) => api.insertAfterUseItem(match, { loader: a }, b)),
    loader,
    loader,
  ),
  call((c, method, added) => c.module.rules[method](added), fc.constantFrom('push', 'unshift'), newRule),
  call((c, k, value) => (c[k] = value), fc.constantFrom('mode', 'name'), fc.constantFrom('none', 'production')),
  call((c, k) => delete c[k], fc.constantFrom('mode', 'resolve')),
  call((c, end) => api.chain(c).resolve.extensions.add(`.${end}`), ending),
  call((c, name) => api.chain(c).module.rule('named').test(/n$/).use(name).loader(name), loader),
);

test('and so it does on each branch of a config that has branches', () => {
  const parts = [
    fc.constantFrom(...BRANCHING),
    rule,
    rule,
    rule,
    fc.array(stepOnAnyBranch, { minLength: 1, maxLength: 4 }),
  ] as const;
  const property = fc.property(...parts, (layout, a, b, c, steps) => {
    const text = `${HEAD}const on = process.env.ON === '1';\n${layout(a, b, c)}`;
    const codemod = (config) => steps.forEach(({ run }) => run(config));
    const rewritten = api.transformSource(text, codemod, { path: FILE });
    for (const env of [{}, { ON: '1' }]) {
      expect(load(rewritten, env), rewritten).toEqual(api.applyCodemod(load(text, env), codemod));
    }
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 5), numRuns: Number(process.env.RUNS ?? 300) });
});
