// Helpers that hosts' config files import.
import { truthiness } from '../../values/choice.js';
import { formsAt, has, objectsIn, valueOf, write } from '../../values/entries.js';
import { not } from '../../values/guard.js';
import { type Entry, type Invocation, isOpaque, itemOf, primitive, UNDEFINED, type Value } from '../../values/value.js';
import { globalValue } from '../builtins/globals.js';
import { addToHostRule } from '../hosts/host-rules.js';
import { neutrino } from '../hosts/interfaces.js';
import { hostValue, mergeAt } from '../hosts/skeleton.js';
import type { Machine } from '../machine.js';
import { type Builtin, native } from '../native.js';
import { binary } from '../operators.js';
import { itemsUnder, setItems } from '../positions.js';

const same: Builtin = (_, [value = UNDEFINED]) => value;

/** One of customize-cra's functions, each of which returns a function over the config. */
const customizer =
  (apply: (m: Machine, config: Value, argument: Entry, call: Invocation) => unknown): Builtin =>
  (m, [value = UNDEFINED], call) =>
    native(m, (_, [config = UNDEFINED]) => (apply(m, config, call.items?.[0] ?? itemOf(value), call), config));

const setting = (owner: string, key: string): Builtin =>
  customizer((m, config, { value }) => {
    for (const form of owner ? formsAt(config, owner) : objectsIn(config)) {
      if (form.kind === 'object') write(form, key, value, m.when);
    }
  });

const override: Builtin = (m, args, { items = args.map((arg) => itemOf(arg)), at: call }) =>
  native(m, (_, [start = UNDEFINED, ...rest]) =>
    items.reduce<Value>((config, item, at) => {
      const steps = valueOf(item);
      const hook = objectsIn(start)[0]?.supplied?.hook;
      if (hook && !hook.receiver) hook.steps = call;
      if (hook?.steps && steps.kind === 'function' && steps.origin && steps.origin.node === item.site?.node)
        hook.receiver = steps.origin;
      const next = m.only(item.when, () =>
        m.each(steps, (step) => {
          // The package's other functions only change the host's own rules and plugins.
          const isTheirs = step.kind === 'external' && step.package === 'customize-cra';
          const result = step.kind === 'primitive' || isTheirs ? config : m.call(step, [config, ...(at ? [] : rest)]);
          return isOpaque(result) ? config : result;
        }),
      );
      return item.when.test ? config : next;
    }, start),
  );

/** craco's and wuzzle's functions that put their last argument beside a rule, or a loader, of the host's. */
const inserter =
  (host: string): Builtin =>
  (m, args, { at, items = args.map((arg) => itemOf(arg)) }) => {
    const added = items.slice(2);
    const isRule = added.some(({ value }) => objectsIn(value).some((object) => has(object, 'test')));
    const list = hostValue(host, `config.module.rules[].${isRule ? 'oneOf' : 'use'}.push`);
    const site = added.length === 1 && at ? { ...at, kind: 'chain' as const } : undefined;
    addToHostRule(m, list, { items: added.map((item) => ({ ...item, site: site ?? item.site })), at });
    return hostValue(host, 'whether it was added');
  };

const inserters = (host: string, names: string): Record<string, Builtin> =>
  Object.fromEntries(names.split(' ').map((name) => [name, inserter(host)]));

const WUZZLE = inserters('wuzzle', 'insertBeforeRule insertAfterRule insertBeforeUseItem insertAfterUseItem');

const CUSTOMIZE_CRA: Record<string, Builtin> = {
  override,
  addWebpackModuleRule: customizer((m, _, rule, { at }) =>
    addToHostRule(m, hostValue('react-scripts', 'config.module.rules[].oneOf.unshift'), {
      items: [{ ...rule, site: at && { ...at, kind: 'chain' } }],
      at,
    }),
  ),
  addWebpackPlugin: customizer((m, config, plugin) => {
    for (const list of formsAt(config, 'plugins')) {
      if (list.kind === 'array') setItems(list, [...list.items, ...itemsUnder([plugin], m.when)]);
    }
  }),
  addWebpackAlias: customizer((m, config, { value }) => mergeAt(m, config, 'resolve.alias', value)),
  addWebpackResolve: customizer((m, config, { value }) => mergeAt(m, config, 'resolve', value)),
  setWebpackTarget: setting('', 'target'),
  setWebpackOptimizationSplitChunks: setting('optimization', 'splitChunks'),
};

const when: Builtin = (m, [test = UNDEFINED, make = UNDEFINED, otherwise = UNDEFINED]) => {
  const holds = m.decide(truthiness(test));
  const arms = [holds, not(holds)].map((guard) => ({ value: guard === holds, when: guard }));
  return m.fork(arms, (met) => (met ? m.call(make, []) : otherwise));
};

const whenMode =
  (mode: string): Builtin =>
  (m, args, call) => {
    const current = m.member(m.member(globalValue(m, 'process'), 'env'), 'NODE_ENV');
    return when(m, [binary(m, '===', current, primitive(mode)), ...args], call);
  };

export const HOST_HELPERS: Record<string, Record<string, Builtin>> = {
  'customize-cra': CUSTOMIZE_CRA,
  wuzzle: WUZZLE,
  '@wuzzle/config-tools': WUZZLE,
  '@craco/craco': {
    ...inserters('craco', 'addBeforeLoader addAfterLoader addBeforeLoaders addAfterLoaders'),
    when,
    whenDev: whenMode('development'),
    whenProd: whenMode('production'),
    whenTest: whenMode('test'),
  },
  '@vue/cli-service': { defineConfig: same },
  '@tarojs/cli': { defineConfig: same },
  cypress: { defineConfig: same },
  neutrino: { '': (m, args, call) => neutrino(m, args, call) },
};
