// From a chain to ordinary values.
import { type ChainPart, methodAt } from '../../../values/chain.js';
import { either, whenValue } from '../../../values/choice.js';
import { presence, put, read, relativeTo, write, writesOf } from '../../../values/entries.js';
import { ALWAYS, and, any, type Guard, guardOf, NEVER } from '../../../values/guard.js';
import {
  type ArrayValue,
  type Entry,
  itemOf,
  type ObjectValue,
  primitive,
  reasonOf,
  type Site,
  UNDEFINED,
  type Value,
} from '../../../values/value.js';
import { escape } from '../../escape.js';
import { isAlwaysSupplied } from '../../hosts/skeleton.js';
import type { Machine } from '../../machine.js';
import { itemAt, itemsOf } from '../../positions.js';
import { memberAt, membersOf } from './layout.js';
import { type Builder, hostTestOf, madeByHost, memberPart, orderedSlots, unseenContents, unseenIn } from './parts.js';

export function toConfig(b: Builder, part: ChainPart, at?: Site, path: string[] = []): Value {
  const { m } = b;
  m.spend();
  const value = part.kind === 'plugin' ? pluginOf(m, part) : containerOf(b, part, at, path);
  // Unknown code that was given the part left its mark on `self` alone.
  const { rest } = part.self;
  if (rest) m.only(rest.when, () => escape(m, [value], reasonOf(rest.value), rest.value.origin));
  return (part.made = value);
}

function containerOf(b: Builder, part: ChainPart, at: Site | undefined, path: string[]): ArrayValue | ObjectValue {
  const { m } = b;
  const origin = part.site ?? part.chain.calls.find(({ on }) => on === part)?.site ?? at;
  const theirs = unseenIn(part);
  const unseen = theirs === NEVER ? [] : [{ ...itemOf(unseenContents(part), theirs), spread: true }];
  if (part.kind === 'set') return { ...m.array([...unseen, ...part.items], origin), chain: part };
  const object: ObjectValue = {
    ...m.object(origin),
    chain: part,
    rest: unseen[0] && { when: theirs, value: unseenContents(part) },
  };
  if (part.kind !== 'list') return fill(b, object, part, at, path);

  const items = orderedSlots(part).flatMap(({ part: item, when, site }): Entry[] => {
    const present = m.decide(when);
    if (present === NEVER) return [];
    const value = m.only(present, () => toConfig(b, item, at, [...path, '']));
    return [{ key: '', value, when: present, site, name: item.name }];
  });
  if (part.member?.key !== 'entry') return { ...m.array([...unseen, ...items], origin), chain: part };
  for (const item of items) put(object, { ...item, key: item.name ?? '' });
  return object;
}

function fill(b: Builder, object: ObjectValue, part: ChainPart, at: Site | undefined, path: string[]): ObjectValue {
  const { m } = b;
  object.rest ??= part.store.rest;
  if (madeByHost(part) !== NEVER) addWhatTheNameTells(object, part);
  for (const member of membersOf(part.kind, part.chain)) {
    const inner = [...path, member.key];
    const isSupplied = madeByHost(part) !== NEVER && isAlwaysSupplied(inner);
    const child = isSupplied ? memberPart(b, part, member) : part.members.get(member.key);
    if (!child) continue;
    const value = toConfig(b, child, at, inner);
    write(object, member.key, value, isFilled(value));
  }
  const own = new Map<string, Entry[]>();
  for (const entry of writesOf(part.store)) {
    const kept = isShadowed(part, entry) ? NEVER : part.kind === 'map' ? ALWAYS : isFilled(entry.value);
    own.set(entry.key, [...(own.get(entry.key) ?? []), { ...entry, when: relativeTo(object, and(entry.when, kept)) }]);
  }
  const members = object.entries;
  object.entries = new Map([...own.keys()].map((key) => [key, []]));
  for (const entry of [...members.values(), ...own.values()].flat()) put(object, entry);
  m.steps += own.size;
  return object;
}

/** `toConfig` puts each member over whatever was set under its key. */
function isShadowed(part: ChainPart, { key, site }: Entry): boolean {
  if (key === 'allowedHosts' || !memberAt(part, key)) return false;
  if (part.chain.version === 'rspack' && memberAt(part, key)?.kind === 'map') return false;
  return !site || methodAt(site) !== key;
}

/** Hosts name a rule after its files and a use after its loader. These values have no origin, so no edit touches them. */
function addWhatTheNameTells(object: ObjectValue, part: ChainPart): void {
  const test = hostTestOf(part);
  if (test) write(object, 'test', { kind: 'regexp', value: test });
  if (part.kind === 'use' && part.name?.endsWith('-loader')) write(object, 'loader', primitive(part.name));
}

/** `toConfig` leaves out what is undefined or empty. */
function isFilled(value: Value): Guard {
  return whenValue(value, (form) => {
    if (form.kind === 'array') return any(form.items.map(({ when }) => when));
    if (form.kind !== 'object' || form.prototype) return guardOf(form.kind !== 'primitive' || form.value !== undefined);
    return any([form.rest?.when ?? NEVER, ...[...form.entries.keys()].map((key) => presence(form, key))]);
  });
}

function pluginOf(m: Machine, part: ChainPart): Value {
  const at = writesOf(part.store, 'plugin').at(-1)?.site ?? part.site;
  const lists = either(presence(part.store, 'args'), read(part.store, 'args'), m.array([]));
  const classes = m.each(read(part.store, 'plugin'), (plugin) =>
    plugin.kind === 'primitive' && plugin.value && at ? m.interpreter.require(m, plugin, plugin.origin ?? at) : plugin,
  );
  return m.each(read(part.store, 'init'), (init) =>
    m.each(classes, (plugin) => {
      if (init.kind !== 'primitive') return m.call(init, [plugin, lists], { at });
      if (plugin === UNDEFINED) return unseenContents(part);
      if (plugin.kind !== 'function' && (plugin.kind !== 'external' || plugin.call)) return plugin;
      return m.each(lists, (list) => {
        const items = itemsOf(m, list);
        const args = items.map((_, index) => itemAt(m, items, index));
        return m.call(plugin, args, { isNew: true, at, items });
      });
    }),
  );
}
