// Calls a host's hooks as the host would.
import type { Node } from '@babel/types';
import { isFunction } from '../../source/syntax.js';
import { choose, optionsOf, truthiness } from '../../values/choice.js';
import { entriesOf, has, objectsIn } from '../../values/entries.js';
import { ALWAYS, and, any, implies, NEVER, not } from '../../values/guard.js';
import type { Hook } from '../../values/hook.js';
import {
  type FunctionValue,
  isOpaque,
  itemOf,
  type ObjectValue,
  type Option,
  primitive,
  UNDEFINED,
  type Value,
} from '../../values/value.js';
import { awaited } from '../builtins/promises.js';
import type { Machine } from '../machine.js';
import { native } from '../native.js';
import { finishChain, newChain } from '../packages/chain/index.js';
import { WEBPACK_MERGE } from '../packages/webpack-merge/index.js';
import { applyHostRuleChanges } from './host-rules.js';
import { hostObject, hostWebpack, runCypress, runGatsby, runKarma, runNeutrino } from './interfaces.js';
import { hostValue, markSupplied, mergeAt, mergeIntoSupplied, skeleton } from './skeleton.js';
import type { HookSpec, Host } from './table.js';

/** What the host would pass to webpack. `hook` is missing when the project gives the whole config. */
export interface Hosted extends Option<Value> {
  index: number;
  hook?: Hook;
}

export function runHost(m: Machine, host: Host, exported: Value): Hosted[] {
  const gets = host.hooks[0]?.gets;
  if (gets === 'karma') return [{ value: runKarma(m, exported), when: ALWAYS, index: 0 }];
  if (gets === 'cypress') return runCypress(m, exported).map((option, index) => ({ ...option, index }));
  if (gets === 'neutrino') return [{ value: runNeutrino(m, exported), when: ALWAYS, index: 0 }];
  const results: Hosted[] = [];
  m.each(settingsIn(m, host, exported), (settings) => {
    if (implies(m.when, m.fatal)) return;
    const present = host.hooks.filter(({ at }) => valueAt(settings, at) !== UNDEFINED);
    const builds = host.separate && present.length > 0 ? present.map((spec) => [spec]) : [present];
    builds.forEach((specs, index) => {
      const hook: Hook = { host: host.name, settings: settings.kind === 'object' ? settings : undefined };
      const value = specs.reduce<Value>(
        (config, spec) => m.each(valueAt(settings, spec.at), (found) => runHook(m, host, spec, hook, found, config)),
        skeleton(m, hook),
      );
      mergeCalls(m, host, value);
      applyHostRuleChanges(m, host, value);
      results.push({ value, when: m.when, index, hook });
    });
  });
  return results;
}

/** What the file adds through the host's own methods, as in `Encore.addRule(…)`. */
function mergeCalls(m: Machine, { name, calls }: Host, config: Value): void {
  for (const { value, when } of calls ? m.calls.filter((each) => each.value.package === calls.package) : []) {
    const method = value.call?.callee.path.at(-1) ?? '';
    const [given] = value.call?.args ?? [];
    const path = calls && Object.hasOwn(calls.methods, method) ? calls.methods[method] : undefined;
    if (path === undefined || !given) continue;
    m.only(when, () => {
      const piece = given.kind === 'function' ? m.call(given, [hostWebpack(), hostValue(name, 'config')]) : given;
      if (path.endsWith('[]')) mergeAt(m, config, path.slice(0, -2), m.array([itemOf(given)]));
      else if (path) mergeAt(m, config, path, piece);
      else for (const object of objectsIn(config)) mergeIntoSupplied(m, object, piece);
    });
  }
}

/** As it is written, whatever a wrapper may do to it. */
function valueAt(settings: Value, path: string): Value {
  return (path ? path.split('.') : []).reduce((owner, key) => {
    const found = optionsOf(owner).flatMap(({ value, when }) =>
      value.kind === 'object'
        ? entriesOf(value, key).map((entry) => ({ value: entry.value, when: and(when, entry.when) }))
        : [],
    );
    return choose([...found, { value: UNDEFINED, when: not(any(found.map(({ when }) => when))) }]);
  }, settings);
}

/** Sees through promises, a function that returns the settings, and wrappers such as `withPlugins([…], settings)`. */
function settingsIn(m: Machine, host: Host, exported: Value, depth = 0): Value {
  return m.each(awaited(m, exported), (value) => {
    if (depth > 16) return value;
    if (value.kind === 'function' && host.factory) {
      // Only Taro passes a function, its `merge`; the others pass what cannot be known.
      const merge = WEBPACK_MERGE.merge;
      const first = host.separate && merge ? native(m, merge) : hostValue(host.name, 'phase');
      return settingsIn(m, host, m.call(value, [first, hostValue(host.name, 'context')]), depth + 1);
    }
    if (!isOpaque(value)) return value;
    const inner = wrappedValues(value).map((arg) => settingsIn(m, host, arg, depth + 1));
    const hasHook = (object: ObjectValue): boolean => host.hooks.some(({ at }) => has(object, at.split('.')[0] ?? ''));
    const isHook = (arg: Value): boolean => arg.kind === 'function' && host.hooks[0]?.at === '';
    const objects = inner.filter((arg) => objectsIn(arg).length > 0);
    return inner.findLast((arg) => isHook(arg) || objectsIn(arg).some(hasHook)) ?? objects[0] ?? value;
  });
}

/** The arguments of `wrap(a)(b)`, the last call's first. */
function wrappedValues(value: Value): Value[] {
  if (value.kind === 'unknown') return value.args ?? [];
  if (value.kind !== 'external' || !value.call) return [];
  return [...value.call.args, ...wrappedValues(value.call.callee)];
}

function runHook(m: Machine, host: Host, spec: HookSpec, hook: Hook, found: Value, config: Value): Value {
  if (spec.gets === 'part' || found.kind !== 'function') {
    if (spec.into && found.kind !== 'function') mergeAt(m, config, spec.into, without(found, spec.omit));
    else if (spec.mergesObject) for (const object of objectsIn(config)) mergeIntoSupplied(m, object, found);
    return config;
  }
  if (spec.gets === 'chain') {
    const chain = newChain(m, { host: { name: host.name, rules: host.rules, uses: host.uses } }, found.origin);
    m.call(found, [chain.self, hostWebpack(), hostValue(host.name, 'options')]);
    const made = finishChain(m, chain);
    if (made.kind === 'object') markSupplied(made, hook);
    return made;
  }
  hook.receiver = found.origin;
  if (spec.gets === 'gatsby') return runGatsby(m, found, config);
  hook.key = spec.key && takesKey(found, spec.key) ? spec.key : undefined;
  const result = awaited(m, m.call(found, hookArguments(m, host, spec, hook, config)));
  if (spec.result === 'merged') {
    for (const object of objectsIn(config)) mergeIntoSupplied(m, object, result);
    return config;
  }
  // The host goes on with its own object, and so with what was changed in it, unless it is given another.
  return m.each(result, (form) => (truthiness(form) === NEVER ? config : form));
}

function without(piece: Value, key: string | undefined): Value {
  if (piece.kind !== 'object' || key === undefined) return piece;
  return { ...piece, entries: new Map([...piece.entries].filter(([name]) => name !== key)) };
}

/** Storybook before version 5 passed the config itself. */
function takesKey({ origin }: FunctionValue, key: string): boolean {
  const first = origin && isFunction(origin.node) ? (origin.node.params[0] as Node) : undefined;
  if (key !== 'config' || !origin || first?.type !== 'Identifier') return true;
  return new RegExp(`\\b${first.name.replaceAll('$', '\\$')}\\.config\\b|\\bconfig\\b[^}]*}\\s*=`).test(
    origin.file.slice(origin.node),
  );
}

function hookArguments(m: Machine, host: Host, spec: HookSpec, hook: Hook, config: Value): Value[] {
  const mode = m.options.scenario?.mode;
  const known: Record<string, Value> = { webpack: hostWebpack(), webpackObject: hostWebpack() };
  if (mode && spec.dev) known[spec.dev] = primitive(mode === 'development');
  if (hook.key) return [hostObject(m, host.name, 'options', { ...known, [hook.key]: config })];
  if (host.name === 'wuzzle') return [config, hostWebpack(), hostValue(host.name, 'context')];
  if (host.name === 'react-app-rewired') return [config, mode ? primitive(mode) : hostValue(host.name, 'env')];
  if (mode && host.name === 'craco') known.env = primitive(mode);
  const second = hook.receiver && isFunction(hook.receiver.node) ? (hook.receiver.node.params[1] as Node) : undefined;
  const options = hostObject(m, host.name, second?.type === 'Identifier' ? second.name : 'options', known);
  return [config, options, spec.key ? config : hostWebpack()];
}
