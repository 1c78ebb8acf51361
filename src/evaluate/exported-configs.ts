// From what a file exports to the configs that webpack would get.
import type { SourceFile } from '../source/source-file.js';
import { optionsOf } from '../values/choice.js';
import type { Config } from '../values/config.js';
import { objectsIn, ownEntriesOf, valueOf } from '../values/entries.js';
import { ALWAYS, and, any, asWritten, implies, NEVER, not, overlaps, unless } from '../values/guard.js';
import { fromPlain } from '../values/plain.js';
import {
  type Entry,
  type External,
  input,
  isOpaque,
  type ObjectValue,
  type Option,
  unknown,
  type Unknown,
  type Value,
} from '../values/value.js';
import { resolveGetter } from './builtins/keys.js';
import { awaited } from './builtins/promises.js';
import { compiledBy } from './compiled-by.js';
import { looksLikeConfig } from './config-shape.js';
import { escape } from './escape.js';
import { hostOfFile } from './hosts/detect.js';
import { runHost } from './hosts/run.js';
import { withFormsJoined } from './join-forms.js';
import { LIMITS } from './limits.js';
import type { Machine } from './machine.js';
import { declaredMajor } from './nearest-package.js';
import { finishChain } from './packages/chain/index.js';
import { placementOf } from './positions.js';

export { looksLikeConfig };

export function defaultExport(m: Machine, exports: Value): Value {
  return m.each(exports, (form) =>
    form.kind === 'object' && ownEntriesOf(form, 'default').length > 0 ? m.member(form, 'default') : form,
  );
}

export function exportedConfigs(m: Machine, file: SourceFile, exports: Value): Config[] {
  const configs: Config[] = [];
  const args = factoryArguments(m);
  const collect = (exported: Value, place: Place, depth: number, about: Partial<Config>): void => {
    m.each(withFormsJoined(m, awaited(m, exported), true), (value) => {
      if (implies(m.when, m.fatal)) return;
      if (depth > LIMITS.exportDepth) {
        const lost = m.giveUp('the config is wrapped in too many functions and lists', value.origin, true);
        return void configs.push({ ...about, file, ...place, value: lost, when: m.when });
      }
      if (value.kind === 'function') {
        collect(m.call(value, args), place, depth + 1, { ...about, factory: value.origin });
      } else if (value.kind === 'array') {
        for (const [item, itemPlace] of placesIn(m, value.items, place))
          m.only(item.when, () => collect(valueOf(item), itemPlace, depth + 1, about));
      } else if (value.kind === 'object' && value.model?.chain) {
        collect(finishChain(m, value.model.chain), place, depth + 1, about);
      } else if (value.kind === 'object' || isOpaque(value)) {
        const inner = isOpaque(value) ? wrappedConfigs(value) : [];
        const hook = about.hook ?? (value.kind === 'object' ? value.supplied?.hook : undefined);
        if (value.kind === 'object') resolveGetters(m, value, ['module']);
        if (m.unsure) escape(m, [value], m.unsure);
        if (inner.length === 0) configs.push({ host: hook?.host, ...about, hook, file, ...place, value, when: m.when });
        for (const wrapped of inner) {
          m.only(wrapped.when, () => {
            escape(m, [wrapped.value], `it is handed to ${nameOfCall(value)}, which may change it`, value.origin);
            collect(wrapped.value, place, depth + 1, about);
          });
        }
        if (inner.length > 0 && isOpaque(value)) {
          const bare = unless(m.when, any(inner.map(({ when }) => when)));
          if (bare !== NEVER) configs.push({ ...about, file, ...place, value, when: bare });
        }
      }
    });
  };
  const host = hostOfFile(file.path);
  const exported = defaultExport(m, exports);
  const compiled = host ? [] : compiledBy(m, file, exports, exported);
  compiled.forEach(({ value, when }, index) => m.only(when, () => collect(value, { index }, 0, {})));
  if (!host && !m.options.asScript && compiled.length === 0) collect(exported, { index: 0 }, 0, {});
  for (const { value, when, index, hook } of host ? runHost(m, host, exported) : []) {
    m.only(when, () => collect(value, { index }, 0, { host: host?.name, hook }));
  }
  if (configs.length > 0 || host || m.options.asScript)
    return withoutFatal(m, configs).sort((a, b) => a.index - b.index);
  return [
    {
      file,
      index: 0,
      when: ALWAYS,
      value: unknown('the file exports no config', { file, node: file.root }, 'the export'),
    },
  ];
}

type Place = Pick<Config, 'index' | 'positions' | 'misplaced'>;

function placesIn(m: Machine, items: Entry[], outer: Place): [Entry, Place][] {
  // So many conditional configs are not counted one by one.
  const placement = items.filter(({ when }) => when.test).length > 60 ? undefined : placementOf(m, items);
  let written = outer.index;
  return items.map((item, at) => {
    const index = asWritten(m.decide(item.when)) === NEVER ? written : written++;
    const lost = placement?.lost[at];
    if (!lost || outer.index > 0 || outer.positions || overlaps(lost, m.when))
      return [item, { index, misplaced: true }];
    const positions = [...(placement?.counts[at] ?? [])].map(([value, when]) => ({ value, when }));
    return [item, { index, positions: positions.every(({ value }) => value === index) ? undefined : positions }];
  });
}

/** A branch on which the file throws or exits never reaches webpack. */
function withoutFatal(m: Machine, configs: Config[]): Config[] {
  // When every branch seems to throw, the likelier cause is a gap in the evaluator.
  const survives = configs.some(({ when }) => asWritten(unless(when, m.fatal)) !== NEVER);
  const reached = survives ? not(m.fatal) : ALWAYS;
  return configs.flatMap((config) => {
    const when = and(config.when, reached);
    const positions = config.positions?.map((position) => ({ ...position, when: and(position.when, when) }));
    return when === NEVER
      ? []
      : [{ ...config, when, reached, positions: positions?.filter((each) => each.when !== NEVER) }];
  });
}

/** Calls the getters in and below these keys, as webpack would, so that the rules hold plain values. */
function resolveGetters(m: Machine, root: ObjectValue, keys: string[]): void {
  const pending = new Set<Value>([root]);
  for (const value of pending) {
    if (value.kind === 'choice') for (const option of value.options) pending.add(option.value);
    if (value.kind === 'array') for (const item of value.items) pending.add(item.value);
    if (value.kind !== 'object' || pending.size > LIMITS.arrayLength) continue;
    for (const key of value === root ? keys : value.entries.keys()) {
      const entries = value.entries.get(key)?.map((entry) => {
        const resolved = entry.when === NEVER ? entry.value : resolveGetter(m, entry.value, value);
        if (key !== 'options') pending.add(resolved);
        return resolved === entry.value ? entry : { ...entry, value: resolved };
      });
      if (entries) value.entries.set(key, entries);
    }
  }
}

const nameOfCall = (value: Value): string =>
  (value.kind === 'external' && value.call?.callee.identity.name) || 'code that cannot be read';

const MAX_WRAPPERS = 32;

/** The configs inside `wrap(config)`. */
function wrappedConfigs(value: Unknown | External, depth = 0, budget = { calls: MAX_WRAPPERS }): Option<Value>[] {
  if (--budget.calls < 0) return [];
  const args = (value.kind === 'external' ? value.call?.args : value.args) ?? [];
  return args
    .flatMap((arg) => optionsOf(arg))
    .flatMap(({ value: arg, when }): Option<Value>[] => {
      if (isOpaque(arg))
        return (depth < 8 ? wrappedConfigs(arg, depth + 1, budget) : []).map((inner) => ({
          ...inner,
          when: and(inner.when, when),
        }));
      const objects = arg.kind === 'array' ? arg.items.flatMap((item) => objectsIn(item.value)) : objectsIn(arg);
      return objects.some(looksLikeConfig) ? [{ value: arg, when }] : [];
    });
}

/** webpack-cli reads `--env a.b=c` as `{ a: { b: 'c' } }`. */
function nested(flat: Record<string, unknown>): object {
  const root = Object.create(null) as Record<string, unknown>;
  for (const [name, value] of Object.entries(flat)) {
    const keys = name.split('.');
    const last = keys.pop() as string;
    let owner = root;
    for (const key of keys) {
      if (typeof owner[key] !== 'object') owner[key] = Object.create(null);
      owner = owner[key] as Record<string, unknown>;
    }
    owner[last] = value;
  }
  return root;
}

function factoryArguments(m: Machine): Value[] {
  const { mode, env, assumeUnset } = m.options.scenario ?? {};
  const given = (name: string, data: object): ObjectValue => {
    const object = fromPlain(data) as ObjectValue;
    if (!assumeUnset) object.rest = { when: ALWAYS, value: input(name) };
    return object;
  };
  // Older command lines pass a string as `env`, or nothing, so with no scenario it need not be an object.
  const anyEnv = input('env');
  if (!m.options.includeUnreached && (declaredMajor(m.options.root, 'webpack') ?? 5) >= 5)
    anyEnv.identity.truthy = ALWAYS;
  const envValue = env || assumeUnset ? given('env', nested(env ?? {})) : anyEnv;
  const argv = given('argv', mode ? { mode } : {});
  argv.entries.set('env', [{ key: 'env', value: envValue, when: ALWAYS }]);
  return [envValue, argv];
}
