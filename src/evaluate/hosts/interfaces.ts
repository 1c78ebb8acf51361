// The hosts whose hook is given an interface of their own, and not the config.
import path from 'node:path';
import { either, optionsOf } from '../../values/choice.js';
import { formsAt, objectsIn, valueOf, write } from '../../values/entries.js';
import { ALWAYS } from '../../values/guard.js';
import type { Hook } from '../../values/hook.js';
import { fromPlain } from '../../values/plain.js';
import { type External, type ObjectValue, type Option, primitive, UNDEFINED, type Value } from '../../values/value.js';
import { awaited } from '../builtins/promises.js';
import type { Machine } from '../machine.js';
import { type Builtin, native } from '../native.js';
import { finishChain, newChain } from '../packages/chain/index.js';
import { mergeValues } from '../packages/merge.js';
import { itemsOf } from '../positions.js';
import { hostValue, markSupplied, mergeIntoSupplied, skeleton } from './skeleton.js';
import { NEUTRINO } from './table.js';

/** An object of the host's, of which only `known` can be seen. */
export function hostObject(m: Machine, host: string, name: string, known: Record<string, Value>): ObjectValue {
  return { ...m.object(undefined, known), rest: { when: ALWAYS, value: hostValue(host, name) } };
}

/** The host's own copy of webpack. */
export const hostWebpack = (): External => ({
  kind: 'external',
  package: 'webpack',
  request: 'webpack',
  path: [],
  identity: { name: 'webpack' },
});

export function runGatsby(m: Machine, hook: Value, start: Value): Value {
  let config = start;
  const setWebpackConfig = native(m, (_, [part = UNDEFINED]) =>
    m.each(config, (form) => (form.kind === 'object' ? mergeIntoSupplied(m, form, part) : undefined)),
  );
  const replaceWebpackConfig = native(
    m,
    (_, [next = UNDEFINED]) => ((config = either(m.when, next, config)), UNDEFINED),
  );
  const actions = hostObject(m, 'Gatsby', 'actions', { setWebpackConfig, replaceWebpackConfig });
  const named = ['stage', 'loaders', 'plugins', 'rules'].map((name) => [name, hostValue('Gatsby', name)] as const);
  const known = { ...Object.fromEntries(named), actions, getConfig: native(m, () => config) };
  awaited(m, m.call(hook, [hostObject(m, 'Gatsby', 'args', known)]));
  return config;
}

/** karma-webpack takes the `webpack` key of Karma's settings as a whole config. */
export function runKarma(m: Machine, hook: Value): Value {
  const settings = hostObject(m, 'Karma', 'config', { webpack: UNDEFINED });
  const set = native(m, (_, [given = UNDEFINED]) => {
    const [old, next] = [m.member(settings, 'webpack'), m.member(given, 'webpack')];
    m.each(next, (form) => {
      if (form !== UNDEFINED) write(settings, 'webpack', old === UNDEFINED ? form : mergeValues(m, old, form), m.when);
    });
    return UNDEFINED;
  });
  write(settings, 'set', set);
  m.each(hook, (form) => (form.kind === 'function' ? awaited(m, m.call(form, [settings])) : m.call(set, [form])));
  return m.member(settings, 'webpack');
}

/** The preprocessor's `defaultOptions`, which are new at each read. */
export const cypressDefaults = (m: Machine): Value =>
  hostObject(m, 'Cypress', 'defaultOptions', { webpackOptions: skeleton(m, { host: 'Cypress' }) });

/** The configs that Cypress's preprocessor and its component dev server are given. */
export function runCypress(m: Machine, exported: Value): Option<Value>[] {
  const setups = [exported, ...['e2e', 'component'].flatMap((key) => formsAt(exported, `${key}.setupNodeEvents`))];
  for (const { value } of setups.flatMap((setup) => optionsOf(setup))) {
    if (value.kind === 'function')
      awaited(m, m.call(value, [native(m, () => UNDEFINED), hostValue('Cypress', 'config')]));
  }
  const preprocessed = m.calls.flatMap(({ value, when }) =>
    /^@cypress\/webpack-.*preprocessor$/.test(value.package)
      ? formsAt(value.call?.args[0], 'webpackOptions').map((form) => ({ value: form, when }))
      : [],
  );
  const served = formsAt(exported, 'component.devServer.webpackConfig').map((value) => ({ value, when: ALWAYS }));
  return [...preprocessed, ...served].filter(({ value }) => value.kind !== 'unknown' && value.kind !== 'external');
}

/** Applies the project's own middleware. Presets from packages are what the host's chain stands for. */
export function runNeutrino(m: Machine, middleware: Value): Value {
  const chain = newChain(m, { host: { name: NEUTRINO.name, key: 'config' } });
  const use = (given: Value, options: Value = UNDEFINED): Value =>
    m.each(given, (form) => {
      m.spend();
      if (form.kind === 'function') {
        m.call(form, [api, options]);
        // The last middleware is where more calls can go.
        if (form.origin) chain.site = { ...form.origin, kind: 'chain' };
      }
      if (form.kind === 'array') use(m.member(form, '0'), m.member(form, '1'));
      if (form.kind === 'primitive' && String(form.value).startsWith('.') && form.origin) {
        use(m.interpreter.require(m, form, form.origin), options);
      }
      for (const list of form.kind === 'object' ? formsAt(form, 'use') : []) {
        if (list.kind !== 'array') use(list);
        else for (const item of itemsOf(m, list)) m.only(item.when, () => use(valueOf(item)));
      }
    });
  const api = hostObject(m, NEUTRINO.name, 'neutrino', {
    config: chain.self,
    use: native(m, (_, [given = UNDEFINED, options]) => (use(given, options), UNDEFINED)),
    regexFromExtensions: native(m, (_, [list], { at }) => extensionPattern(list, at)),
  });
  use(middleware);
  const config = finishChain(m, chain);
  const hook: Hook = { host: NEUTRINO.name, settings: objectsIn(middleware)[0] };
  if (config.kind === 'object') markSupplied(config, hook);
  return config;
}

function extensionPattern(list: Value | undefined, at: Value['origin']): Value {
  const names = list?.kind === 'array' ? list.items.map(({ value }) => value.kind === 'primitive' && value.value) : [];
  if (names.length === 0 || !names.every((name) => typeof name === 'string' && /^\w+$/.test(name))) {
    return hostValue(NEUTRINO.name, 'neutrino.regexFromExtensions()');
  }
  return fromPlain(new RegExp(`\\.(${names.join('|')})$`), at);
}

/** `require('neutrino')(middleware)`, which reads .neutrinorc.js when it is given none. */
export const neutrino: Builtin = (m, [given], { at }) => {
  const file = primitive(path.join(m.options.root, '.neutrinorc.js'));
  const config = runNeutrino(m, given ?? (at ? m.interpreter.require(m, file, at) : UNDEFINED));
  return hostObject(m, NEUTRINO.name, 'neutrino()', { webpack: native(m, () => config) });
};
