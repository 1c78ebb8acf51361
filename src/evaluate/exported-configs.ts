// From what a file exports to the configs that webpack would get.
import type { SourceFile } from '../source/source-file.js';
import { optionsOf } from '../values/choice.js';
import type { Config } from '../values/config.js';
import { has, objectsIn, valueOf } from '../values/entries.js';
import { ALWAYS, and, asWritten, implies, NEVER, not, overlaps, unless } from '../values/guard.js';
import { fromPlain } from '../values/plain.js';
import {
  type Entry,
  type External,
  isOpaque,
  type ObjectValue,
  unknown,
  type Unknown,
  type Value,
} from '../values/value.js';
import { awaited } from './builtins/promises.js';
import { hostOfFile } from './hosts/detect.js';
import { runHost } from './hosts/run.js';
import type { Machine } from './machine.js';
import { finishChain } from './packages/chain/index.js';
import { placementOf } from './positions.js';

const CONFIG_KEYS = [
  'entry',
  'output',
  'module',
  'plugins',
  'resolve',
  'devServer',
  'optimization',
  'devtool',
  'externals',
];

export const looksLikeConfig = (object: ObjectValue): boolean => CONFIG_KEYS.some((key) => has(object, key));

export function defaultExport(m: Machine, exports: Value): Value {
  return m.each(exports, (form) =>
    form.kind === 'object' && form.entries.has('default') ? m.member(form, 'default') : form,
  );
}

export function exportedConfigs(m: Machine, file: SourceFile, exports: Value): Config[] {
  const configs: Config[] = [];
  const args = factoryArguments(m);
  const collect = (exported: Value, place: Place, depth: number, about: Partial<Config>): void => {
    m.each(awaited(m, exported), (value) => {
      if (depth > 4 || implies(m.when, m.fatal)) return;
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
        if (inner.length === 0) configs.push({ host: hook?.host, ...about, hook, file, ...place, value, when: m.when });
        for (const wrapped of inner) collect(wrapped, place, depth + 1, about);
      }
    });
  };
  const host = hostOfFile(file.path);
  const exported = defaultExport(m, exports);
  if (!host) collect(exported, { index: 0 }, 0, {});
  for (const { value, when, index, hook } of host ? runHost(m, host, exported) : []) {
    m.only(when, () => collect(value, { index }, 0, { host: host?.name, hook }));
  }
  if (configs.length > 0 || host) return withoutFatal(m, configs).sort((a, b) => a.index - b.index);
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

/** The configs inside `wrap(config)`. They are already marked as possibly changed. */
function wrappedConfigs(value: Unknown | External, depth = 0): Value[] {
  const args = (value.kind === 'external' ? value.call?.args : value.args) ?? [];
  return args
    .flatMap((arg) => optionsOf(arg))
    .flatMap(({ value: arg }) => {
      if (isOpaque(arg)) return depth < 8 ? wrappedConfigs(arg, depth + 1) : [];
      const objects = arg.kind === 'array' ? arg.items.flatMap((item) => objectsIn(item.value)) : objectsIn(arg);
      return objects.some(looksLikeConfig) ? [arg] : [];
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
    if (!assumeUnset) object.rest = { when: ALWAYS, value: unknown('it depends on the command line', undefined, name) };
    return object;
  };
  // Older command lines pass a string as `env`, or nothing, so with no scenario it need not be an object.
  const anyEnv = unknown('it depends on the command line', undefined, 'env');
  if (!m.options.includeUnreached) anyEnv.identity.truthy = ALWAYS;
  const envValue = env || assumeUnset ? given('env', nested(env ?? {})) : anyEnv;
  const argv = given('argv', mode ? { mode } : {});
  argv.entries.set('env', [{ key: 'env', value: envValue, when: ALWAYS }]);
  return [envValue, argv];
}
