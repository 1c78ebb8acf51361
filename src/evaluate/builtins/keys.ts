// Copying, writing and listing the keys of objects.
import type { Origin } from '../../source/source-file.js';
import { choose, either, equalsConstant, narrow, optionsOf, truthiness } from '../../values/choice.js';
import {
  memberOfOpaque,
  ownPresence,
  presence,
  put,
  read,
  relativeTo,
  valueOf,
  write,
  writesOf,
} from '../../values/entries.js';
import { ALWAYS, and, type Guard, implies, NEVER, newFact, not, or, unless } from '../../values/guard.js';
import { noteChange } from '../../values/twins.js';
import {
  type Definite,
  type Doubt,
  type Entry,
  type External,
  isOpaque,
  itemOf,
  newObject,
  type ObjectValue,
  primitive,
  reasonOf,
  type Unknown,
  unknown,
  type Value,
} from '../../values/value.js';
import { doubtIfRepeated, escape } from '../escape.js';
import { joinKey } from '../join-forms.js';
import type { Machine } from '../machine.js';
import { concatenate, textOfValue, unknownFrom } from '../operators.js';
import { itemsOf, itemsUnder, placementOf } from '../positions.js';

/** Gives `target` keys that cannot be seen, which may replace those it has. */
export function addUnseenKeys(target: ObjectValue, source: Unknown | External, when: Guard): void {
  noteChange(target);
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

/** A function of the project's keeps its keys in an object. Those of a built-in are not enumerable. */
const keysHolder = (value: Definite): Definite =>
  (value.kind === 'function' && value.origin && value.properties) || value;

/** `{ ...source }` and `Object.assign`. The copied entries keep their sites. */
export function copyInto(m: Machine, target: ObjectValue, source: Value): void {
  for (const option of optionsOf(narrow(source, m.when))) {
    const value = (isOpaque(option.value) && m.overlays.get(option.value.identity)) || keysHolder(option.value);
    const when = relativeTo(target, and(m.when, m.decide(option.when)));
    if (isOpaque(value)) {
      if (and(when, truthiness(value)) !== NEVER) addUnseenKeys(target, value, when);
    } else if (
      value.kind === 'array' ||
      (value.kind === 'primitive' && typeof value.value === 'string' && value.value)
    ) {
      addUnseenKeys(target, unknown('it is an array or a string spread into an object', value.origin), when);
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
      if (site?.kind === 'assignment') joinKey(m, target, name);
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
      const named = object.properties ? itemsOf(m, listKeys(m, object.properties, at, make)) : [];
      return m.array([...items, ...named], at);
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
    if (object.isUnordered) escape(m, [list], 'the order of its keys differs between branches or compilers', at);
    return list;
  });
}

/** What `for…in` meets: an object's own keys, then those that it inherits and does not hide. */
export function enumerableKeys(m: Machine, owner: Value): Value {
  return m.each(owner, (object) => {
    const own = listKeys(m, object, undefined, (key) => primitive(key));
    if (object.kind !== 'object' || !object.prototype) return own;
    const inherited = itemsOf(m, enumerableKeys(m, object.prototype)).flatMap((item) =>
      item.value.kind === 'primitive' ? itemsUnder([item], not(ownPresence(object, String(item.value.value)))) : item,
    );
    return m.array([...itemsOf(m, own), ...inherited]);
  });
}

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
  const object: ObjectValue = { ...value, entries: new Map(), hidden: undefined, born: m.when };
  seen.set(value, object);
  for (const [key, entries] of value.entries) object.entries.set(key, entries.map(copy));
  return object;
}
