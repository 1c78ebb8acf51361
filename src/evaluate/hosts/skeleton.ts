// The config that a host hands to its hook: the usual containers, with contents that cannot be seen.
import { optionsOf } from '../../values/choice.js';
import { entriesOf, objectsIn, presence, put, read, relativeTo, write } from '../../values/entries.js';
import { ALWAYS, and, NEVER } from '../../values/guard.js';
import type { Hook } from '../../values/hook.js';
import {
  type ArrayValue,
  type Definite,
  type Entry,
  isOpaque,
  itemOf,
  type ObjectValue,
  unknown,
  type Unknown,
  type Value,
} from '../../values/value.js';
import { addUnseenKeys } from '../builtins/keys.js';
import type { Machine } from '../machine.js';
import { mergeValues } from '../packages/merge.js';
import { itemsOf, itemsUnder } from '../positions.js';

const OBJECTS = ['module', 'resolve', 'resolve.alias', 'resolveLoader', 'output', 'optimization'];
const ARRAYS = ['module.rules', 'plugins', 'resolve.extensions', 'resolve.modules', 'optimization.minimizer'];

export const isAlwaysSupplied = (path: string[]): boolean => [...OBJECTS, ...ARRAYS].includes(path.join('.'));

export const hostValue = (host: string, name: string): Unknown => ({
  ...unknown(`${host} supplies it`, undefined, name),
  host,
});

export function suppliedObject(m: Machine, hook: Hook, path: string[], name: string): ObjectValue {
  const rest = { when: ALWAYS, value: hostValue(hook.host, [name, ...path].join('.')) };
  return { ...m.object(), rest, supplied: { hook, path } };
}

export function skeleton(m: Machine, hook: Hook): ObjectValue {
  const config = (hook.config = suppliedObject(m, hook, [], 'config'));
  for (const dotted of [...OBJECTS, ...ARRAYS]) {
    const path = dotted.split('.');
    const owner = path.length > 1 ? (read(config, path[0] as string) as ObjectValue) : config;
    const unseen = { ...itemOf(hostValue(hook.host, `config.${dotted}`)), spread: true };
    const value = ARRAYS.includes(dotted)
      ? { ...m.array([unseen]), supplied: { hook, path } }
      : suppliedObject(m, hook, path, 'config');
    write(owner, path.at(-1) as string, value);
  }
  return config;
}

/** Marks what a host's chain has become, for the hook that gets it as an object. */
export function markSupplied(config: ObjectValue, hook: Hook): void {
  config.supplied = { hook, path: [] };
  hook.config = config;
  for (const path of [...OBJECTS, ...ARRAYS].map((dotted) => dotted.split('.'))) {
    const value = path.reduce<Value>((owner, key) => (owner.kind === 'object' ? read(owner, key) : owner), config);
    for (const { value: form } of optionsOf(value)) {
      if ((form.kind === 'object' || form.kind === 'array') && form.chain) form.supplied = { hook, path };
    }
  }
}

/** Merges as webpack-merge does, but in place, so that the host's containers stay the host's. */
export function mergeIntoSupplied(m: Machine, target: ObjectValue | ArrayValue, sources: Value): void {
  m.each(sources, (source) => {
    if (source === target || source.kind === 'primitive') return;
    const when = relativeTo(target, m.when);
    if (target.kind === 'array') {
      if (source.kind !== 'array' && !isOpaque(source)) return;
      target.items = [...target.items, ...itemsUnder(itemsOf(m, source), when)];
      if (source.kind === 'array') (target.parts ??= []).push({ value: source, when });
    } else if (source.kind === 'object') {
      if (source.origin) (target.parts ??= []).push({ value: source, when });
      for (const entry of entriesOf(source)) m.only(m.decide(entry.when), () => mergeEntry(m, target, entry));
    } else if (isOpaque(source)) {
      addUnseenKeys(target, source, when);
    }
  });
}

function mergeEntry(m: Machine, target: ObjectValue, entry: Entry): void {
  const [old, ...others] = entriesOf(target, entry.key).flatMap(({ value }) => optionsOf(value));
  const held: Definite | undefined = others.length === 0 ? old?.value : undefined;
  if ((held?.kind === 'object' || held?.kind === 'array') && held.supplied)
    return mergeIntoSupplied(m, held, entry.value);
  const combines = and(m.when, presence(target, entry.key)) !== NEVER;
  const value = combines ? mergeValues(m, read(target, entry.key), entry.value) : entry.value;
  put(target, { ...entry, value, when: m.when });
}

/** Merges a piece of config in under a dotted path. */
export function mergeAt(m: Machine, configs: Value, path: string, piece: Value): void {
  const wrapped = path.split('.').reduceRight((inner, key) => m.object(undefined, { [key]: inner }), piece);
  for (const config of objectsIn(configs)) mergeIntoSupplied(m, config, wrapped);
}
