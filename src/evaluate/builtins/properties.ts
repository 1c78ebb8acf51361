// Assigning, deleting and defining one key of an object, with the attributes that keys can have.
import type { Origin } from '../../source/source-file.js';
import { booleanOf, either, narrow, truthiness } from '../../values/choice.js';
import { erase, hiddenPartOf, ownEntriesOf, ownPresence, presence, read, write } from '../../values/entries.js';
import { and, type Guard, NEVER, not, or, unless } from '../../values/guard.js';
import { isOpaque, type ObjectValue, primitive, type Site, UNDEFINED, type Value } from '../../values/value.js';
import { doubtIfRepeated, escape } from '../escape.js';
import type { Locks, Machine } from '../machine.js';
import type { Builtin } from '../native.js';
import { textOfValue, unknownFrom } from '../operators.js';
import { writeKey } from './keys.js';
import { locksOf, refusesDelete, refusesWrite } from './locks.js';

/** `target[key] = value`. `refuse` runs on the branches where the object does not take it. */
export function assignKey(
  m: Machine,
  target: ObjectValue,
  keys: Value,
  value: Value,
  site: Site | undefined,
  refuse: () => void,
): void {
  if (m.builtinPrototypes.has(target)) m.unsure ??= CHANGES_PROTOTYPE;
  m.each(keys, (key) => {
    const name = isOpaque(key) ? undefined : textOfValue(key);
    if (name === undefined) return writeKey(m, target, key, value, site);
    const refused = m.decide(refusesWrite(m, target, name));
    const hidden = target.hidden ? unless(m.decide(presence(target.hidden, name)), refused) : NEVER;
    if (refused === NEVER && hidden === NEVER) return writeKey(m, target, key, value, site);
    // A write without effect still stands in the source.
    if (site && target.entries.has(name)) write(target, name, value, NEVER, site);
    m.only(hidden, () => writeKey(m, hiddenPartOf(target), key, value, site));
    m.only(not(or(refused, hidden)), () => writeKey(m, target, key, value, site));
    m.only(refused, refuse);
  });
}

export const CHANGES_PROTOTYPE = 'the config changes what objects inherit';

/** Gives when the key stays. */
export function deleteKey(m: Machine, target: ObjectValue, key: string): Guard {
  const refused = m.decide(refusesDelete(m, target, key));
  for (const part of [target, target.hidden]) if (part) erase(part, key, unless(m.when, refused));
  return refused;
}

export const locking =
  (...levels: ('closed' | 'sealed' | 'frozen')[]): Builtin =>
  (m, [values = UNDEFINED]) => {
    m.each(values, (value) => {
      const target = value.kind === 'function' ? (value.properties ??= m.object()) : value;
      if (target.kind !== 'object' && target.kind !== 'array') return;
      const locks = locksOf(m, target);
      for (const level of levels) locks[level] = or(locks[level], m.when);
    });
    return values;
  };

/** An object without keys is frozen as soon as it is closed, so anything short of the lock itself is left open. */
export const isLocked =
  (level: keyof Pick<Locks, 'sealed' | 'frozen'>): Builtin =>
  (m, [values = UNDEFINED], { at }) =>
    m.each(values, (value) => {
      if (value.kind === 'primitive') return primitive(true, at);
      if (value.kind !== 'array' && (value.kind !== 'object' || value.rest)) return unknownFrom([value], at);
      const locks = m.locks.get(value);
      const otherwise = either(m.decide(locks?.closed ?? NEVER), unknownFrom([], at), booleanOf(NEVER, at));
      return either(m.decide(locks?.[level] ?? NEVER), primitive(true, at), otherwise);
    });

export const defineProperty: Builtin = (
  m,
  [targets = UNDEFINED, keys = UNDEFINED, descriptors = UNDEFINED],
  { at },
) => {
  m.each(targets, (target) =>
    m.each(keys, (key) =>
      m.each(descriptors, (descriptor) => {
        if (target.kind === 'primitive' || descriptor.kind === 'primitive') return m.fail(at);
        if (m.builtinPrototypes.has(target)) m.unsure ??= CHANGES_PROTOTYPE;
        const name = isOpaque(key) ? undefined : textOfValue(key);
        if (target.kind === 'object' && name !== undefined && descriptor.kind === 'object' && !descriptor.rest)
          return define(m, target, name, descriptor, at);
        escape(m, [target, descriptor], 'this use of Object.defineProperty is not modelled', at);
        m.mayThrow('Object.defineProperty()');
      }),
    ),
  );
  return targets;
};

/** What a descriptor leaves out stays as it was, and is false for a new key. */
function define(m: Machine, target: ObjectValue, key: string, descriptor: ObjectValue, at?: Origin): void {
  const locks = locksOf(m, target);
  const exists = m.decide(ownPresence(target, key));
  const isFixed = m.decide(refusesDelete(m, target, key));
  const flag = (name: string, before: Guard): Guard => {
    const given = ownPresence(descriptor, name);
    return m.decide(or(and(given, truthiness(m.member(descriptor, name))), unless(and(exists, before), given)));
  };
  const enumerable = flag('enumerable', presence(target, key));
  const writable = flag('writable', not(locks.readOnly.get(key) ?? NEVER));
  const configurable = flag('configurable', not(isFixed));
  const setter = m.decide(truthiness(m.member(descriptor, 'set')));
  if (setter !== NEVER) m.unsure ??= 'setters are not modelled';
  const old = either(exists, narrow(read(target, key), m.when), UNDEFINED);
  const value = m.each(m.member(descriptor, 'get'), (getter) => {
    if (getter.kind === 'primitive')
      return either(ownPresence(descriptor, 'value'), m.member(descriptor, 'value'), old);
    if (getter.kind !== 'function') return unknownFrom([getter], at);
    m.hasGetters = true;
    return { ...getter, isGetter: true };
  });
  // Whether a key that cannot be configured takes a new descriptor depends on every field of both.
  m.only(isFixed, () => {
    escape(m, [target, descriptor], 'a key that cannot be configured is defined again', at);
    m.mayThrow('Object.defineProperty()');
  });
  const isRefused = unless(m.decide(locks.closed), exists);
  m.only(isRefused, () => m.fail(at));
  m.only(not(or(isFixed, isRefused)), () => {
    const { site } =
      ownEntriesOf(descriptor, 'value').length > 0 ? { site: undefined } : (ownEntriesOf(target, key).at(-1) ?? {});
    m.only(enumerable, () => {
      if (target.hidden) erase(target.hidden, key, m.when);
      writeKey(m, target, primitive(key), value, site);
    });
    m.only(not(enumerable), () => {
      erase(target, key, m.when);
      write(hiddenPartOf(target), key, value, m.when);
      doubtIfRepeated(m, target, at);
    });
    const set = (table: Map<string, Guard>, holds: Guard): void =>
      void table.set(key, or(unless(table.get(key) ?? NEVER, m.when), and(m.when, holds)));
    set(locks.readOnly, not(or(writable, setter)));
    set(locks.fixed, not(configurable));
  });
}
