import type { Origin } from '../../source/source-file.js';
import { choose, narrow, optionsOf, truthiness } from '../../values/choice.js';
import { presence, put, read, relativeTo, valueOf, write, writesOf } from '../../values/entries.js';
import { ALWAYS, and, type Guard, NEVER, newFact, or } from '../../values/guard.js';
import {
  type Doubt,
  type Entry,
  type External,
  isOpaque,
  itemOf,
  type ObjectValue,
  primitive,
  reasonOf,
  UNDEFINED,
  unknown,
  type Unknown,
  type Value,
} from '../../values/value.js';
import { escape } from '../escape.js';
import type { Machine } from '../machine.js';
import type { Builtin } from '../native.js';
import { hasKey, textOfValue, unknownFrom } from '../operators.js';
import { itemsOf, unseenItem } from '../positions.js';

/** Gives `target` keys that cannot be seen, which may replace those it has. */
export function addUnseenKeys(target: ObjectValue, source: Unknown | External, when: Guard): void {
  const widen = (old: Doubt | undefined, more: Guard): Doubt => ({
    value: old?.value ?? source,
    when: or(old?.when ?? NEVER, more),
  });
  const replaced = and(when, newFact('outside', `${source.identity.name} may replace keys, and ${reasonOf(source)}`));
  for (const [key, entries] of target.entries) {
    target.entries.set(
      key,
      entries.map((entry) => ({ ...entry, doubt: widen(entry.doubt, replaced) })),
    );
  }
  target.rest = widen(target.rest, when);
}

/** `{ ...source }` and `Object.assign`. The copied entries keep their sites. */
export function copyInto(m: Machine, target: ObjectValue, source: Value): void {
  for (const option of optionsOf(narrow(source, m.when))) {
    const { value } = option;
    const when = relativeTo(target, and(m.when, m.decide(option.when)));
    if (isOpaque(value)) {
      if (and(when, truthiness(value)) !== NEVER) addUnseenKeys(target, value, when);
    } else if (value.kind === 'array') {
      addUnseenKeys(target, unknown('it is an array spread into an object', value.origin), when);
    } else if (value.kind === 'object' && value !== target) {
      if (value.rest) addUnseenKeys(target, value.rest.value, and(when, value.rest.when));
      const entries = writesOf(value);
      m.steps += entries.length;
      for (const entry of entries)
        put(target, { ...entry, value: resolveGetter(m, entry.value, value), when: and(when, entry.when) });
    }
  }
}

export function resolveGetter(m: Machine, value: Value, self: Value): Value {
  return value.kind === 'function' && value.isGetter ? m.call(value, [], { self }) : value;
}

/** Writes under a key that may differ by branch or be unknown. */
export function writeKey(m: Machine, target: ObjectValue, keys: Value, value: Value, site?: Entry['site']): void {
  m.each(keys, (key) => {
    const name = isOpaque(key) ? undefined : textOfValue(key);
    if (name !== undefined && name !== '__proto__') return write(target, name, value, m.when, site);
    addUnseenKeys(target, unknown('its name is computed', site, 'a computed key'), relativeTo(target, m.when));
  });
}

/** A list with one item for each own key, in the order that JavaScript gives. */
export function listKeys(
  m: Machine,
  owner: Value,
  at: Origin | undefined,
  make: (key: string, value: Value) => Value,
): Value {
  return m.each(owner, (object) => {
    if (object.kind === 'array' && object.items.every((item) => item.when === ALWAYS && !item.spread)) {
      return m.array(
        object.items.map((item, index) => itemOf(make(String(index), valueOf(item)))),
        at,
      );
    }
    if (object.kind !== 'object')
      return object.kind === 'primitive' && typeof object.value !== 'string'
        ? m.array([], at)
        : unknownFrom([object], at);
    const names = Object.keys(Object.fromEntries([...object.entries.keys()].map((key) => [key, true])));
    const items = names.flatMap((key): Entry[] => {
      const when = m.decide(presence(object, key));
      return when === NEVER ? [] : [itemOf(make(key, resolveGetter(m, narrow(read(object, key), when), object)), when)];
    });
    return m.array(object.rest ? [...items, { key: '', ...object.rest, spread: true }] : items, at);
  });
}

export const assign: Builtin = (m, [target = UNDEFINED, ...others], { at, items }) => {
  const sources = items?.slice(1) ?? others.map((value) => itemOf(value));
  return m.each(target, (object) => {
    const into = object.kind === 'function' ? (object.properties ??= m.object()) : object;
    if (into.kind !== 'object') {
      escape(m, [into, ...others], 'it is assigned to something that cannot be followed', at);
      return isOpaque(object) ? { ...unknownFrom([object], at), args: others } : object;
    }
    for (const source of sources) {
      m.only(source.when, () => {
        copyInto(m, into, source.value);
        for (const { value, when } of optionsOf(source.value, m.when)) {
          if (value.kind === 'object') (into.parts ??= []).push({ value, when: relativeTo(into, when) });
        }
      });
    }
    return object;
  });
};

const same: Builtin = (_, [value = UNDEFINED]) => value;
const keys: Builtin = (m, [owner = UNDEFINED], { at }) => listKeys(m, owner, at, (key) => primitive(key));

export const hasOwn: Builtin = (m, [owner = UNDEFINED, name = UNDEFINED], { at }) =>
  m.each(owner, (object) =>
    m.each(name, (key) => hasKey(key, object.kind === 'object' ? { ...object, prototype: undefined } : object, at)),
  );

export const OBJECT_FUNCTIONS: Record<string, Builtin> = {
  assign,
  keys,
  getOwnPropertyNames: keys,
  values: (m, [owner = UNDEFINED], { at }) => listKeys(m, owner, at, (_, value) => value),
  entries: (m, [owner = UNDEFINED], { at }) =>
    listKeys(m, owner, at, (key, value) => m.array([itemOf(primitive(key)), itemOf(value)])),
  fromEntries(m, [pairs = UNDEFINED], { at }) {
    const object = m.object(at);
    for (const item of itemsOf(m, pairs)) {
      const pair = item.spread ? unseenItem([item]) : valueOf(item);
      m.only(item.when, () => writeKey(m, object, m.member(pair, '0'), m.member(pair, '1')));
    }
    return object;
  },
  freeze: same,
  seal: same,
  hasOwn,
  create: (m, [prototype], { at }) => ({
    ...m.object(at),
    prototype: prototype?.kind === 'object' ? prototype : undefined,
  }),
  defineProperty(m, [target = UNDEFINED, key = UNDEFINED, descriptor = UNDEFINED]) {
    const getter = m.member(descriptor, 'get');
    const value = getter.kind === 'function' ? { ...getter, isGetter: true } : m.member(descriptor, 'value');
    m.each(target, (object) => (object.kind === 'object' ? writeKey(m, object, key, value) : undefined));
    return target;
  },
};

/** A deep copy whose entries keep their sites. */
export function deepCopy(m: Machine, value: Value, seen = new Map<Value, Value>()): Value {
  m.spend();
  const known = seen.get(value);
  if (known) return known;
  const copy = (entry: Entry): Entry => ({ ...entry, value: deepCopy(m, entry.value, seen) });
  if (value.kind === 'choice')
    return choose(value.options.map((option) => ({ ...option, value: deepCopy(m, option.value, seen) })));
  if (value.kind === 'array') {
    const array = { ...value, born: m.when };
    seen.set(value, array);
    array.items = value.items.map(copy);
    return array;
  }
  if (value.kind !== 'object' || value.model || value.prototype) return value;
  const object: ObjectValue = { ...value, entries: new Map(), born: m.when };
  seen.set(value, object);
  for (const [key, entries] of value.entries) object.entries.set(key, entries.map(copy));
  return object;
}
