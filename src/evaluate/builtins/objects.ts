import type { Origin } from '../../source/source-file.js';
import { choose, either, equalsConstant, narrow, optionsOf, truthiness } from '../../values/choice.js';
import { memberOfOpaque, presence, put, read, relativeTo, valueOf, write, writesOf } from '../../values/entries.js';
import { ALWAYS, and, type Guard, implies, NEVER, newFact, or, unless } from '../../values/guard.js';
import {
  type Doubt,
  type Entry,
  type External,
  isOpaque,
  itemOf,
  newObject,
  type ObjectValue,
  primitive,
  reasonOf,
  UNDEFINED,
  unknown,
  type Unknown,
  type Value,
} from '../../values/value.js';
import { doubtIfRepeated, escape } from '../escape.js';
import type { Machine } from '../machine.js';
import type { Builtin } from '../native.js';
import { concatenate, hasKey, textOfValue, unknownFrom } from '../operators.js';
import { itemsOf, placementOf, unseenItem } from '../positions.js';

/** Gives `target` keys that cannot be seen, which may replace those it has. */
export function addUnseenKeys(target: ObjectValue, source: Unknown | External, when: Guard): void {
  const widen = (old: Doubt | undefined, more: Doubt): Doubt => {
    if (!old || (implies(old.when, more.when) && old.value.identity === more.value.identity)) return more;
    // It may be either, so it must not seem to be the same as one of them.
    const host = old.value.kind === 'unknown' ? old.value.host : undefined;
    const value = { ...unknown(reasonOf(old.value), old.value.origin, old.value.identity.name), host };
    value.identity.madeOf = [old.value, 'or', more.value];
    return { value, when: or(old.when, more.when), isInput: old.isInput && more.isInput };
  };
  let replaced: Guard | undefined;
  const doubtOf = ({ key, value: written }: Entry): Doubt => {
    const value = memberOfOpaque(source, key);
    // A default that the command line can override is a branch like any other.
    if (source.identity.isInput && written.kind === 'primitive')
      return { value, when: unless(when, equalsConstant(value, undefined)), isInput: true };
    replaced ??= and(when, newFact('outside', `${source.identity.name} may replace keys, and ${reasonOf(source)}`));
    return { value, when: replaced };
  };
  for (const [key, entries] of target.entries) {
    target.entries.set(
      key,
      entries.map((entry) => ({ ...entry, doubt: widen(entry.doubt, doubtOf(entry)) })),
    );
  }
  target.rest = widen(target.rest, { value: source, when });
}

/** What stands for something unknown once the config has written to it. */
export function overlayOf(m: Machine, value: Unknown): ObjectValue {
  let overlay = m.overlays.get(value.identity);
  if (!overlay) m.overlays.set(value.identity, (overlay = { ...newObject(), rest: { when: ALWAYS, value } }));
  return overlay;
}

/** `{ ...source }` and `Object.assign`. The copied entries keep their sites. */
export function copyInto(m: Machine, target: ObjectValue, source: Value): void {
  for (const option of optionsOf(narrow(source, m.when))) {
    const value = (isOpaque(option.value) && m.overlays.get(option.value.identity)) || option.value;
    const when = relativeTo(target, and(m.when, m.decide(option.when)));
    if (isOpaque(value)) {
      if (and(when, truthiness(value)) !== NEVER) addUnseenKeys(target, value, when);
    } else if (value.kind === 'array') {
      addUnseenKeys(target, unknown('it is an array spread into an object', value.origin), when);
    } else if (value.kind === 'object' && value !== target) {
      if (value.rest) addUnseenKeys(target, value.rest.value, and(when, value.rest.when));
      const entries = writesOf(value);
      target.isUnordered ||= value.isUnordered;
      m.steps += entries.length;
      for (const entry of entries) {
        const copied = storedIn(m, target, resolveGetter(m, entry.value, value));
        put(target, { ...entry, value: copied, when: and(when, entry.when) });
      }
    }
  }
}

const isGetter = (form: Value): boolean => form.kind === 'function' && form.isGetter === true;

export function resolveGetter(m: Machine, value: Value, self: Value): Value {
  if (value.kind === 'choice' ? !value.options.some((option) => isGetter(option.value)) : !isGetter(value))
    return value;
  return m.each(value, (form) => (isGetter(form) ? m.call(form, [], { self }) : form));
}

/** `process.env` turns all that it is given into text, `false` and `undefined` too. */
function storedIn(m: Machine, target: ObjectValue, value: Value): Value {
  if (target !== m.shared.get('process.env')) return value;
  return m.each(value, (form) => {
    if (form.kind === 'primitive')
      return typeof form.value === 'string' ? form : primitive(String(form.value), form.origin);
    if (!isOpaque(form)) return concatenate(m, [form], form.origin);
    return either(m.decide(truthiness(form)), form, unknown(reasonOf(form), form.origin));
  });
}

/** Writes under a key that may differ by branch or be unknown. */
export function writeKey(m: Machine, target: ObjectValue, keys: Value, value: Value, site?: Entry['site']): void {
  m.each(keys, (key) => {
    const name = isOpaque(key) ? undefined : textOfValue(key);
    if (name !== undefined && name !== '__proto__') {
      write(target, name, storedIn(m, target, value), m.when, site);
      return doubtIfRepeated(m, target, site, name);
    }
    escape(m, [value], 'it is stored under a key that cannot be known', site);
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
    if (object.kind === 'array') {
      const { counts, lost } = placementOf(m, object.items);
      const items = object.items.flatMap((item, position): Entry[] => {
        if (item.spread || item.isHole) return item.isHole ? [] : [item];
        const keys = [...(counts[position] ?? [])].map(([index, when]) => ({ key: String(index), when }));
        const hidden = and(lost[position] ?? NEVER, item.when);
        if (hidden !== NEVER) m.only(hidden, () => escape(m, [item.value], 'its index cannot be known', at));
        return keys.map(({ key, when }) => itemOf(make(key, valueOf(item)), and(when, item.when)));
      });
      return m.array(items, at);
    }
    if (object.kind === 'function' && object.origin) escape(m, [object], 'the keys of a function are not modelled', at);
    if (object.kind !== 'object')
      return object.kind === 'primitive' && typeof object.value !== 'string'
        ? m.array([], at)
        : unknownFrom([object], at);
    const names = Object.keys(Object.fromEntries([...object.entries.keys()].map((key) => [key, true])));
    const items = names.flatMap((key): Entry[] => {
      const when = m.decide(presence(object, key));
      return when === NEVER ? [] : [itemOf(make(key, resolveGetter(m, narrow(read(object, key), when), object)), when)];
    });
    const list = m.array(object.rest ? [...items, { key: '', ...object.rest, spread: true }] : items, at);
    if (object.isUnordered) escape(m, [list], 'the order of its keys differs between branches', at);
    return list;
  });
}

export const assign: Builtin = (m, [target = UNDEFINED, ...others], { at, items }) => {
  const sources = items?.slice(1) ?? others.map((value) => itemOf(value));
  return m.each(target, (object) => {
    const into = object.kind === 'function' ? (object.properties ??= m.object()) : object;
    if (into.kind !== 'object') {
      if (into.kind === 'unknown' && !into.host) for (const other of others) copyInto(m, overlayOf(m, into), other);
      escape(m, [into, ...others], 'it is assigned to something that cannot be followed', at);
      return isOpaque(object) ? { ...unknownFrom([object], at), args: others } : object;
    }
    for (const source of sources) {
      m.only(source.when, () => {
        copyInto(m, into, source.spread ? unseenItem([source]) : valueOf(source));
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
  create: (m, [prototypes = UNDEFINED, descriptors], { at }) =>
    m.each(prototypes, (prototype) => {
      const object = { ...m.object(at), prototype: prototype.kind === 'object' ? prototype : undefined };
      if (descriptors || (prototype.kind !== 'object' && prototype.kind !== 'primitive'))
        escape(m, [object, prototype, descriptors ?? UNDEFINED], 'this use of Object.create is not modelled', at);
      return object;
    }),
  defineProperty(m, [target = UNDEFINED, key = UNDEFINED, descriptor = UNDEFINED]) {
    const getter = m.member(descriptor, 'get');
    if (m.member(descriptor, 'set').kind === 'function') m.unsure ??= 'setters are not modelled';
    const value = getter.kind === 'function' ? { ...getter, isGetter: true } : m.member(descriptor, 'value');
    m.each(target, (object) => {
      if (object.kind === 'object') writeKey(m, object, key, value);
      else escape(m, [object, value], 'this use of Object.defineProperty is not modelled');
    });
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
