import { createRequire } from 'node:module';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { transformSource } from '../../src/api/index.js';

const require = createRequire(import.meta.url);
const one = (...texts: string[]) => fc.constantFrom(...texts);

function load(source: string) {
  const module = { exports: {} };
  new Function('require', 'module', source)(require, module);
  return module.exports;
}

const use = fc.record({ options: one('', '.options({ a: 1 })', '.tap((options) => ({ ...options, b: 2 }))') });
const rule = fc.record({
  extra: one('', '.pre()', ".include.add('src').add('lib').end()"),
  uses: fc.array(use, { minLength: 1, maxLength: 3 }),
  form: one('closed', 'open', 'variable', 'two statements', 'batch', 'when', 'helper'),
});

/** The same rules come out written in several ways. */
const source = fc
  .record({ rules: fc.array(rule, { minLength: 1, maxLength: 3 }), breaks: fc.boolean() })
  .map(({ rules, breaks }) => {
    const statements = rules.map(({ extra, uses, form }, at) => {
      const head = `config.module.rule('r${at}').test(/r${at}/)${extra}`;
      const parts = uses.map(({ options }, index) => `.use('u${index}').loader('l${index}-loader')${options}`);
      if (form === 'closed') return `${head}${parts.join('.end()')}.end();`;
      if (form === 'open') return `${head}${parts.join('.end()')};`;
      if (form === 'batch') return `${head}.batch((rule) => rule${parts.join('.end()')});`;
      if (form === 'when') return `${head}${parts.map((part) => `.when(true, (rule) => rule${part})`).join('')};`;
      if (form === 'helper') return `function r${at}(config) {\n${head}${parts.join('.end()')};\n}\nr${at}(config);`;
      if (form === 'variable') return [`const r${at} = ${head};`, ...parts.map((part) => `r${at}${part};`)].join('\n');
      return [`${head};`, ...parts.map((part) => `config.module.rule('r${at}')${part};`)].join('\n');
    });
    const body = statements.join('\n');
    return [
      "const Config = require('webpack-chain');",
      'const config = new Config();',
      "config.mode('none').output.path('/out');",
      breaks ? body.replace(/\)\./g, ') // note\n  .') : body,
      'module.exports = config.toConfig();\n',
    ].join('\n');
  });

const index = fc.nat(3);
const pick = (list, at: number) => list[at % list.length];
const useAt = (c, at: number) => pick(pick(c.module.rules, at).use, at >> 1);
const added = { test: /new/, exclude: ['x'], use: [{ loader: 'n-loader', options: { n: 1 } }] };

const CHANGES = {
  insertRule: (c, a) => c.module.rules.splice(a % (c.module.rules.length + 1), 0, structuredClone(added)),
  deleteRule: (c, a) => c.module.rules.length > 1 && c.module.rules.splice(a % c.module.rules.length, 1),
  replaceRule: (c, a) => (c.module.rules[a % c.module.rules.length] = structuredClone(added)),
  insertUse: (c, a, b) => pick(c.module.rules, a).use.splice(b, 0, { loader: `n${b}-loader` }),
  deleteUse: (c, a, b) => pick(c.module.rules, a).use.length > 1 && pick(c.module.rules, a).use.splice(b, 1),
  setOption: (c, a, b) => ((useAt(c, a).options ??= {}).set = b),
  setLoader: (c, a) => (useAt(c, a).loader = 'other-loader'),
  setKey: (c, a, b) => (pick(c.module.rules, a)[pick(['type', 'generator', 'test', 'enforce'], b)] = 'post'),
  unsetKey: (c, a, b) => delete pick(c.module.rules, a)[pick(['test', 'enforce', 'include'], b)],
  include(c, a, b) {
    // A chain keeps these in a set, which holds nothing twice.
    const paths = (pick(c.module.rules, a).include ??= []);
    if (!paths.includes(`more${b}`)) paths.splice(b, 0, `more${b}`);
  },
  output: (c, a) => (c.output[pick(['path', 'filename', 'clean'], a)] = '/set'),
  resolve: (c, a) => ((c.resolve ??= {})[pick(['extensions', 'fallback'], a)] = ['.x']),
  top: (c, a) => (c[pick(['mode', 'devtool', 'experiments'], a)] = 'set'),
};

const change = fc.tuple(one(...Object.keys(CHANGES)), index, index);

test('a rewritten chain builds the config that the same changes make of the original', () => {
  const property = fc.property(source, fc.array(change, { minLength: 1, maxLength: 3 }), (text, changes) => {
    const codemod = (config: unknown) => changes.forEach(([name, a, b]) => CHANGES[name](config, a, b));
    const live = load(text);
    codemod(live);
    const rewritten = transformSource(text, codemod, { path: '/project/webpack.config.js' });
    expect(load(rewritten), rewritten).toEqual(live);
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 6), numRuns: Number(process.env.RUNS ?? 300) });
});
