import { createRequire } from 'node:module';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluateConfig } from '../../src/evaluate/evaluate-config.js';
import { SourceFile } from '../../src/source/source-file.js';
import { Workspace } from '../../src/source/workspace.js';
import { optionsOf } from '../../src/values/choice.js';
import { ALWAYS, type Guard } from '../../src/values/guard.js';
import type { Value } from '../../src/values/value.js';

const require = createRequire(import.meta.url);
const one = (...texts: string[]) => fc.constantFrom(...texts);

/** Fills each hole of a template from its arbitrary. */
const text = (strings: TemplateStringsArray, ...holes: fc.Arbitrary<string>[]) =>
  fc.tuple(...holes).map((filled) => String.raw(strings, ...filled));
const several = (step: fc.Arbitrary<string>) => fc.array(step, { maxLength: 4 }).map((steps) => steps.join(''));

const name = one("'a'", "'b'", "'c'", "'7'");
const flag = one('process.env.A', '!process.env.A', 'process.env.B', 'true', '0');
const data = one('{}', '{ x: 1 }', '{ y: [1], z: { a: 1 } }', '{ y: [2], z: { b: 2 } }');
const setStep = fc.oneof(
  text`.${one('add', 'add', 'prepend', 'delete')}(${name})`,
  text`.merge([${name}, ${name}])`,
  one('.clear()'),
);
// An item takes `before` or `after`, never both.
const named = (method: string) =>
  fc.oneof(
    name.map((given) => `.${method}(${given})`),
    text`.${one(method)}('a').before(${one("'b'", "'c'", "'7'", "'none'")})`,
    text`.${one(method)}(${one("'b'", "'7'")}).after(${one("'a'", "'c'", "'none'")})`,
  );
const useStep = fc.oneof(
  text`.loader(${name})`,
  text`.options(${data})`,
  text`.tap((options) => ({ ...options, tapped: ${name} }))`,
  text`.merge({ loader: ${name}, options: ${data} })`,
  one(".delete('options')"),
);

const { ruleStep } = fc.letrec<{ ruleStep: string }>((tie) => ({
  ruleStep: fc.oneof(
    { maxDepth: 3 },
    one('.test(/a/)', '.test(/b/)', '.pre()', '.post()', ".type('json')", ".delete('test')", '.clear()'),
    text`.${one('include', 'exclude')}${several(setStep)}.end()`,
    text`${named('use')}${several(useStep)}.end()`,
    text`${named('use')}${several(useStep)}.end()`,
    text`.${one('uses', 'oneOfs')}${fc.oneof(text`.delete(${name})`, one('.clear()'))}.end()`,
    text`.merge({ test: 'c$', include: ${name}, parser: ${data}, use: { b: { loader: 'm', options: ${data} } } })`,
    text`.resolve.set('fullySpecified', false).end()`,
    text`${fc.oneof(named('oneOf'), named('rule'))}${several(tie('ruleStep'))}.end()`,
    text`.when(${flag}, (rule) => rule${several(tie('ruleStep'))}, (rule) => rule${tie('ruleStep')})`,
    text`.batch((rule) => rule${tie('ruleStep')})`,
  ),
}));

const change = fc.oneof(
  { weight: 5, arbitrary: text`config.module${named('rule')}${several(ruleStep)}` },
  text`config.module.rules${fc.oneof(text`.delete(${name})`, one('.clear()'))}`,
  text`config.entry(${name})${several(setStep)}.end().mode(${name})`,
  text`config.resolve.extensions${several(setStep)}.end().alias.set(${name}, ${name})`,
  text`config.output.path(${name}).end().devServer.proxy(${data}).end().set(${one("'output'", "'stats'")}, ${data})`,
  text`config${named('plugin')}.use(Plugin, [${data}])${one('', '.tap((args) => [...args, 1])')}`,
  text`config.optimization.minimizer(${name}).use(Plugin).init((P, args) => new P('made', ...args))`,
  text`config.plugins.delete(${name})`,
  text`config.name(config.module.rules.has(${name}) ? 'has' : String(config.get('mode')))`,
  text`config.module.rules.values().forEach((rule) => rule.sideEffects(true))`,
  text`config.merge({ externals: ${data}, entry: { c: ${name} }, module: { rule: { c: { enforce: 'pre' } } } })`,
);

const program = fc
  .array(fc.oneof(text`${change};`, text`if (${flag}) ${change};`), { minLength: 1, maxLength: 7 })
  .map((statements) =>
    [
      "const Config = require('webpack-chain');",
      'class Plugin { constructor(...args) { this.args = args; } }',
      'const config = new Config();',
      ...statements,
      'module.exports = config.toConfig();',
    ].join('\n'),
  );

type Env = Record<string, string | undefined>;

function holds(guard: Guard, env: Env): boolean {
  if (!guard.test) return guard === ALWAYS;
  const { fact, yes, no } = guard.test;
  expect(fact.text).toMatch(/^process\.env\.[AB]$/);
  return holds(env[fact.text.slice(-1)] ? yes : no, env);
}

/** The data that a value is under one setting of the variables. */
function settle(values: Value, env: Env): unknown {
  const { value } = optionsOf(values).find(({ when }) => holds(when, env))!;
  if (value.kind === 'primitive' || value.kind === 'regexp') return value.value;
  if (value.kind === 'array')
    return value.items.filter(({ when }) => holds(when, env)).map((item) => settle(item.value, env));
  if (value.kind !== 'object') return `<${value.kind}>`;
  const entries = [...value.entries.values()].flat().filter(({ when }) => holds(when, env));
  return Object.fromEntries(entries.map((entry) => [entry.key, settle(entry.value, env)]));
}

test('one evaluation of a chain gives what webpack-chain does on every branch', () => {
  const check = (source: string) => {
    const workspace = new Workspace([new SourceFile('/project/webpack.config.js', source)]);
    const { configs } = evaluateConfig(workspace, '/project/webpack.config.js', { root: '/project' });
    expect(configs).toHaveLength(1);
    for (const env of [{}, { A: '1' }, { B: '1' }, { A: '1', B: '1' }]) {
      const module = { exports: {} };
      new Function('require', 'module', 'process', source)(require, module, { env });
      expect(settle(configs[0]!.value, env)).toEqual(module.exports);
    }
  };
  fc.assert(fc.property(program, check), { seed: 6, numRuns: 200 });
});
