// Evaluates a program, really runs it, and holds the one against the other.
import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import { evaluateConfig } from '../../src/evaluate/evaluate-config.js';
import type { Scenario } from '../../src/evaluate/evaluation.js';
import { explanationJson } from '../../src/rules/explanation-json.js';
import { explain, slotsOf } from '../../src/rules/explain.js';
import { subjectOf } from '../../src/rules/subject.js';
import { SourceFile } from '../../src/source/source-file.js';
import { Workspace } from '../../src/source/workspace.js';
import { keysOf, read, presence, valueOf } from '../../src/values/entries.js';
import type { Guard } from '../../src/values/guard.js';
import { isOpaque, type Value } from '../../src/values/value.js';

/** A folder that does not exist. */
export const ROOT = path.resolve('/no-such-project');
export const load = createRequire(import.meta.url);

export type Env = Record<string, string>;

export interface Setting {
  files?: Record<string, string>;
  scenario?: Scenario;
  name?: string;
  root?: string;
}

export function evaluateText(text: string, { files, scenario, name = 'webpack.config.js', root = ROOT }: Setting = {}) {
  const sources = Object.entries({ ...files, [name]: text }).map(
    ([at, each]) => new SourceFile(path.join(root, at), each),
  );
  return evaluateConfig(new Workspace(sources), path.join(root, name), { root, scenario });
}

/** The JSON of `explain`, for each config of a file. */
export function explainer(
  text: string,
  { major = 5, issuer, ...setting }: Setting & { major?: number; issuer?: string } = {},
) {
  const root = setting.root ?? ROOT;
  const slots = slotsOf(evaluateText(text, setting).configs, major);
  return (resource: string) =>
    slots.map((slot) => explanationJson(explain(slot, subjectOf(resource, root, issuer), major), resource, root));
}

/** A package that the evaluator cannot read, and that does all that such a package may. */
function vendor(env: Env) {
  const waiting: (() => void)[] = [];
  const touch = (value) => {
    if (Array.isArray(value)) value.reverse().forEach(touch);
    else if (value && typeof value === 'object' && !(value instanceof RegExp)) Object.values(value).forEach(touch);
    if (typeof value === 'object' && value && 'k' in value) value.k = 'touched';
    if (typeof value?.hook === 'function') value.hook();
    return value;
  };
  return {
    touch: (value) => (env.C ? touch(value) : value),
    list: () => (env.A ? ['x', 'y', 'z'] : env.B ? ['y'] : []),
    options: env.B ? { k: 'theirs' } : {},
    text: env.A ? '{' : '1',
    times: (callback) => [1, 2, 3].slice(env.B ? 0 : 3).forEach((each) => callback(each)),
    later: (callback) => void waiting.push(callback),
    flush: () => waiting.splice(0).forEach((callback) => callback()),
    risky() {
      if (env.B) throw new Error('risky');
    },
  };
}

/** What a CommonJS program exports. */
export function runText(text: string, env: Env, aliases: Record<string, string> = {}, root = ROOT) {
  const module = { exports: {} };
  const require = (name: string) => (name === 'vendor' ? vendor(env) : load(aliases[name] ?? name));
  const variables = new Proxy({ ...env }, { set: (target, key, value) => Reflect.set(target, key, String(value)) });
  const run = vm.compileFunction(text, ['module', 'require', 'process', '__dirname']);
  run(module, require, { env: variables }, root);
  return module.exports;
}

/** Every setting of the variables that generated programs test. */
export const ENVS: Env[] = [undefined, 'one', 'two'].flatMap((A) =>
  [undefined, '1'].flatMap((B) => [undefined, '1'].map((C) => JSON.parse(JSON.stringify({ A, B, C })))),
);

/** Whether a guard holds in an environment. Undefined when that takes more than the environment to tell. */
export function holdsIn(guard: Guard, env: Env, known = new Map()): boolean | undefined {
  if (!guard.test) return guard.id === 1;
  if (known.has(guard)) return known.get(guard);
  const { fact, yes, no } = guard.test;
  const [, name, constant] = /^process\.env\.(\w+)(?: === ('\w*'|undefined|null))?$/.exec(fact.text) ?? [];
  const truth = constant ? (env[name] === undefined ? 'undefined' : `'${env[name]}'`) === constant : Boolean(env[name]);
  const answers = (name ? [truth ? yes : no] : [yes, no]).map((side) => holdsIn(side, env, known));
  known.set(guard, answers.every((answer) => answer === answers[0]) ? answers[0] : undefined);
  return known.get(guard);
}

export type Agreement = 'exact' | 'vague' | 'wrong';

const worst = (parts: Agreement[]): Agreement =>
  (['wrong', 'vague'] as const).find((each) => parts.includes(each)) ?? 'exact';

/** `vague` is for a value that allows the real one without naming it. */
export function agreement(value: Value, real, env: Env, depth = 0): Agreement {
  if (depth > 12) return 'exact';
  const inner = (part: Value, data: unknown) => agreement(part, data, env, depth + 1);
  if (value.kind === 'choice') {
    const options = value.options.filter(({ when }) => holdsIn(when, env) !== false);
    const results = options.map((option) => inner(option.value, real));
    if (results.every((result) => result === 'wrong')) return 'wrong';
    return options.length === 1 ? results[0] : 'vague';
  }
  if (isOpaque(value)) return 'vague';
  if (value.kind === 'primitive') return Object.is(value.value, real) ? 'exact' : 'wrong';
  if (value.kind === 'regexp') return String(value.value) === String(real) ? 'exact' : 'wrong';
  if (value.kind === 'function') return typeof real === 'function' ? 'exact' : 'wrong';
  if (typeof real !== 'object' || !real || Array.isArray(real) !== (value.kind === 'array')) return 'wrong';
  if (value.kind === 'array') {
    const items = value.items.filter(({ when }) => holdsIn(when, env) !== false);
    if (items.some(({ when, spread }) => spread || holdsIn(when, env) === undefined)) return 'vague';
    return items.length === real.length ? worst(items.map((item, at) => inner(valueOf(item), real[at]))) : 'wrong';
  }
  const isOpen = value.rest && holdsIn(value.rest.when, env) !== false;
  return worst(
    [...new Set([...keysOf(value), ...Object.keys(real)])].map((key) => {
      const isThere = holdsIn(presence(value, key), env);
      if (!isOpen && isThere !== undefined && isThere !== Object.keys(real).includes(key)) return 'wrong';
      return inner(read(value, key), real[key]);
    }),
  );
}

/** How the evaluator's one answer agrees with a real run, in each environment where the program does not throw. */
export function compareRuns(text: string, aliases?: Record<string, string>, root?: string) {
  const { configs } = evaluateText(text, { root });
  return ENVS.flatMap((env) => {
    let real;
    try {
      real = runText(text, env, aliases, root);
    } catch {
      return [];
    }
    const results = configs
      .filter(({ when }) => holdsIn(when, env) !== false)
      .map(({ value }) => agreement(value, real, env));
    const result = results.every((each) => each === 'wrong') ? 'wrong' : results.length > 1 ? 'vague' : results[0];
    return [{ env, real, result }];
  });
}
