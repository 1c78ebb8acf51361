// The methods of a chain's parts, in every version's spelling.
import { type ChainPart, isLegacy, type Member, ownerOf } from '../../../values/chain.js';
import { booleanOf, choose, either, narrow, truthiness } from '../../../values/choice.js';
import { erase, presence, read, write } from '../../../values/entries.js';
import { and, any, type Guard, NEVER, newFact, not, or, unless } from '../../../values/guard.js';
import { toPlain } from '../../../values/plain.js';
import { type Entry, itemOf, primitive, type Site, UNDEFINED, unknown, type Value } from '../../../values/value.js';
import { listKeys, writeKey } from '../../builtins/keys.js';
import { suppliedObject } from '../../hosts/skeleton.js';
import type { Machine } from '../../machine.js';
import { lookUp } from '../../native.js';
import { itemsUnder } from '../../positions.js';
import { memberAt, membersOf } from './layout.js';
import { mergeIntoPart } from './merge.js';
import {
  addToSet,
  type Builder,
  clear,
  deleteFromSet,
  deleteItem,
  eachName,
  here,
  holding,
  itemNamed,
  memberPart,
  orderedSlots,
  slotsNamed,
  unseenContents,
  unseenIn,
} from './parts.js';
import { toConfig } from './to-config.js';

export interface Call extends Builder {
  part: ChainPart;
  args: Value[];
  /** The arguments, with their sites. */
  items: Entry[];
  site?: Site;
}

/** Returning nothing returns the part itself. */
export type Method = (call: Call, first: Value, second: Value) => Value | void;

const setter =
  (key: string, fixed?: string): Method =>
  ({ m, part, site }, value) =>
    write(part.store, key, fixed ? primitive(fixed) : value, m.when, site);

/** `seen`, or something that only the host knows. */
function unlessUnseen(part: ChainPart, seen: Guard): Value {
  const hidden = unless(unseenIn(part), seen);
  return booleanOf(hidden === NEVER ? seen : or(seen, and(hidden, newFact('branch', 'the host has it'))));
}

function stored(m: Machine, part: ChainPart, key: string): Value {
  const when = unseenIn(part);
  const store = when === NEVER ? part.store : { ...part.store, rest: { when, value: unseenContents(part) } };
  return narrow(read(store, key), m.when);
}

function eachItem({ m }: Call, items: Value, run: (item: ChainPart) => void): void {
  m.each(items, (item) => (item.kind === 'object' && item.model?.chain ? run(item.model.chain) : undefined));
}

function tap(call: Call, part: ChainPart, callback: Value): void {
  const { m, site } = call;
  const key = part.kind === 'use' ? 'options' : 'args';
  // Whoever taps a loader that they have given no options expects the host's.
  const mayBeTheirs = or(unseenIn(part), part.kind === 'use' && part.parent ? unseenIn(part.parent) : NEVER);
  const theirs = m.decide(unless(mayBeTheirs, presence(part.store, key)));
  let old = m.each(read(part.store, key), (value) => (key === 'args' && value === UNDEFINED ? m.array([]) : value));
  if (theirs !== NEVER) {
    const hook = { host: part.chain.host?.name ?? '', receiver: callback.origin };
    old = either(theirs, key === 'args' ? unseenContents(part) : suppliedObject(m, hook, [], 'options'), old);
  }
  write(part.store, key, m.call(callback, [narrow(old, m.when)], { at: site }), m.when, site);
}

const COMMON: Record<string, Method> = {
  end: ({ part }) => ownerOf(part)?.self ?? UNDEFINED,
  batch: ({ m, part, site }, callback) => void m.call(callback, [part.self], { at: site }),
  when({ m, part, site, args }, test) {
    const holds = m.decide(truthiness(test));
    const arms = [holds, not(holds)].map((when, at) => ({ value: args[at + 1] ?? UNDEFINED, when }));
    m.fork(arms, (arm) => void (arm.kind !== 'primitive' && m.call(arm, [part.self], { at: site })));
  },
  clear: ({ m, part }) => clear(m, part),
  merge(call, source, omit) {
    const omitted = toPlain(omit);
    mergeIntoPart(call, call.part, source, Array.isArray(omitted) ? omitted : []);
  },
  toString: ({ site }: Call) => unknown('it is a chain turned into text', site),
};

const SET: Record<string, Method> = {
  add: ({ m, part, site }, value) => addToSet(m, part, { ...itemOf(value), site }),
  prepend({ m, part, site }, value) {
    deleteFromSet(m, part, value);
    part.items = [{ ...itemOf(value, here(m, part)), site }, ...part.items];
  },
  delete: ({ m, part }, value) => deleteFromSet(m, part, value),
  has: ({ part }, value) => unlessUnseen(part, holding(part, value)),
  values: ({ m, part, site }) =>
    m.array([...itemsUnder([{ ...itemOf(unseenContents(part)), spread: true }], unseenIn(part)), ...part.items], site),
};

/** One item stands for all of the host's, so that what a loop does to them is seen. */
function listItems(call: Call): Entry[] {
  const { m, part, site } = call;
  m.only(m.decide(unseenIn(part)), () => itemNamed(call, part, '*', site));
  return orderedSlots(part).map((slot) => ({ ...itemOf(slot.part.self, slot.when), name: slot.part.name }));
}

const LIST: Record<string, Method> = {
  delete: ({ m, part }, names) => void eachName(m, part, names, (name) => deleteItem(m, part, name)),
  has: ({ m, part }, names) =>
    eachName(m, part, names, (name) => unlessUnseen(part, any(slotsNamed(part, name).map(({ when }) => when)))),
  get: (call, names) =>
    eachName(call.m, call.part, names, (name) => {
      call.m.only(call.m.decide(unseenIn(call.part)), () => itemNamed(call, call.part, name, call.site));
      const options = slotsNamed(call.part, name).map(({ part, when }) => ({ value: part.self, when }));
      const missing = { value: UNDEFINED, when: not(any(options.map(({ when }) => when))) };
      return narrow(choose([...options, missing]), call.m.when);
    }),
  values: (call) => call.m.array(listItems(call), call.site),
  entries(call) {
    const object = call.m.object(call.site);
    for (const { name = '', value, when } of listItems(call)) write(object, name, value, when);
    return object;
  },
  // Reached through `store`, which is a Map.
  forEach(call, callback) {
    for (const { name, value, when } of listItems(call)) {
      call.m.only(call.m.decide(when), () => call.m.call(callback, [value, primitive(name)], { at: call.site }));
    }
  },
};

const MAP: Record<string, Method> = {
  set: ({ m, part, site }, key, value) => writeKey(m, part.store, key, value, site),
  get: ({ m, part }, keys) => eachName(m, part, keys, (key) => stored(m, part, key)),
  has: ({ m, part }, keys) => eachName(m, part, keys, (key) => unlessUnseen(part, presence(part.store, key))),
  delete: ({ m, part }, keys) => void eachName(m, part, keys, (key) => erase(part.store, key, m.when)),
  getOrCompute: ({ m, part, site }, keys, make) =>
    eachName(m, part, keys, (key) => {
      m.only(m.decide(not(presence(part.store, key))), () => write(part.store, key, m.call(make, []), m.when, site));
      return stored(m, part, key);
    }),
  entries({ part }) {
    if (unseenIn(part) !== NEVER) return unseenContents(part);
    const filled = any([...part.store.entries.keys()].map((key) => presence(part.store, key)));
    return either(filled, { ...part.store, entries: new Map(part.store.entries) }, UNDEFINED);
  },
  values: ({ m, part, site }) =>
    unseenIn(part) === NEVER ? listKeys(m, part.store, site, (_, value) => value) : unseenContents(part),
  toConfig: (call) => toConfig(call, call.part, call.site),
};

const ORDER: Record<string, Method> = {
  before: ({ m, part, site }, name) => write(part.order, 'before', name, m.when, site),
  after: ({ m, part, site }, name) => write(part.order, 'after', name, m.when, site),
};

function usePlugin({ m, site, items }: Call, part: ChainPart, from: number): void {
  const [plugin, args] = items.slice(from);
  // Versions 1 and 2 take the plugin's arguments one by one.
  const isList = args && !isLegacy(part.chain) && args.value.kind !== 'object' && args.value.kind !== 'primitive';
  write(part.store, 'plugin', plugin?.value ?? UNDEFINED, m.when, site);
  write(part.store, 'args', isList ? args.value : m.array(items.slice(from + 1)), m.when, site);
}

/** `rule.loader(name, loader, options)` of versions 1 and 2, where a function changes an existing loader. */
const legacyLoader: Method = (call, names, loader) => {
  const { m, part, args, items, site } = call;
  const uses = memberPart(call, part, memberAt(part, 'use') as Member);
  part.chain.version ??= 1;
  const named = eachName(m, uses, names, (name) => itemNamed(call, uses, name, site));
  eachItem(call, named, (use) => {
    if (loader.kind !== 'function') {
      write(use.store, 'loader', loader, m.when, items[1]?.site);
      write(use.store, 'options', args[2] ?? UNDEFINED, m.when, items[2]?.site);
    } else if (part.chain.version === 2) {
      tap(call, use, loader);
    } else {
      const old = { loader: read(use.store, 'loader'), options: read(use.store, 'options') };
      const result = m.call(loader, [m.object(site, old)], { at: site });
      for (const key of ['loader', 'options']) {
        m.each(m.member(result, key), (value) => {
          if (value.kind !== 'primitive' || value.value !== undefined) write(use.store, key, value, m.when, site);
        });
      }
    }
  });
};

const BY_KIND: Partial<Record<ChainPart['kind'], Record<string, Method>>> = {
  rule: { ...ORDER, pre: setter('enforce', 'pre'), post: setter('enforce', 'post'), loader: legacyLoader },
  use: { ...ORDER, tap: (call, callback) => tap(call, call.part, callback) },
  plugin: {
    ...ORDER,
    use: (call) => usePlugin(call, call.part, 0),
    tap: (call, callback) => tap(call, call.part, callback),
    inject: setter('init'),
  },
};

function namer(member: Member): Method {
  return (call, names, second) => {
    const { m, part, site } = call;
    if (names.kind === 'array') return setter(member.key)(call, names, second);
    const list = memberPart(call, part, member);
    const named = eachName(m, list, names, (name) => itemNamed(call, list, name, site));
    if (member.item?.kind !== 'plugin' || call.args.length < 2) return named;
    // Version 2: `plugin(name, Plugin, ...args)`, and `plugin(name, tap)` for one that exists.
    part.chain.version ??= 2;
    return eachItem(call, named, (plugin) =>
      plugin.store.entries.has('plugin') ? tap(call, plugin, second) : usePlugin(call, plugin, 1),
    );
  };
}

/** A member called as a method: `include(...paths)` in versions 1 and 2, `splitChunks(options)` in rspack-chain. */
export const callOfMember: Method = (call, value, second) => {
  const { m, part, items } = call;
  const owner = part.parent;
  if (!owner || !part.member) return UNDEFINED;
  if (part.kind === 'set') {
    part.chain.version ??= 1;
    for (const item of items) addToSet(m, part, item);
  } else {
    clear(m, part);
    setter(part.member.key)({ ...call, part: owner }, value, second);
  }
  return owner.self;
};

/** Any other name is a shorthand for `set`: which ones exist depends on the version, and a wrong one stops the build. */
export function methodOf(part: ChainPart, name: string): Method | undefined {
  const common = lookUp(COMMON, name);
  if (part.kind === 'set' || part.kind === 'list') return common ?? lookUp(part.kind === 'set' ? SET : LIST, name);
  const member = membersOf(part.kind, part.chain).find(({ item }) => item?.method === name);
  if (member) return namer(member);
  return lookUp(BY_KIND[part.kind] ?? {}, name) ?? common ?? lookUp(MAP, name) ?? setter(name);
}
