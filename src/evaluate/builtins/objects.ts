// The functions of `Object`.
import type { Origin } from '../../source/source-file.js';
import { optionsOf } from '../../values/choice.js';
import { relativeTo, valueOf, writesOf } from '../../values/entries.js';
import { and, NEVER } from '../../values/guard.js';
import { isOpaque, itemOf, type ObjectValue, primitive, UNDEFINED, type Value } from '../../values/value.js';
import { escape } from '../escape.js';
import type { Machine } from '../machine.js';
import { type Builtin, mayFail } from '../native.js';
import { hasKey, unknownFrom } from '../operators.js';
import { itemsFrom, iterate, unseenItem } from '../positions.js';
import { addUnseenKeys, copyInto, listKeys, overlayOf, writeKey } from './keys.js';
import { refusesWrite } from './locks.js';
import { assignKey, defineProperty, isLocked, locking } from './properties.js';

/** Unlike a spread, this assigns, and so throws at the first key that the target refuses. */
function assignAll(m: Machine, target: ObjectValue, source: Value, at?: Origin): void {
  const isOrdinary = m.locks.size === 0 && !m.hasGetters && !target.hidden && !m.builtinPrototypes.has(target);
  if (isOrdinary) return copyInto(m, target, source);
  const copy = m.object(at);
  copyInto(m, copy, source);
  const keys = [...copy.entries.keys()];
  const isSpecial = (key: string): boolean =>
    refusesWrite(m, target, key) !== NEVER || target.hidden?.entries.has(key) === true;
  if (!keys.some(isSpecial) && !m.builtinPrototypes.has(target)) return copyInto(m, target, copy);
  if (copy.rest) addUnseenKeys(target, copy.rest.value, relativeTo(target, and(m.when, copy.rest.when)));
  for (const entry of writesOf(copy))
    m.only(entry.when, () => assignKey(m, target, primitive(entry.key), valueOf(entry), entry.site, () => m.fail(at)));
}

export const assign: Builtin = (m, [target = UNDEFINED, ...others], { at, items }) => {
  const sources = items ? itemsFrom(m, items, 1) : others.map((value) => itemOf(value));
  m.failIfNullish(target, at);
  return m.each(target, (object) => {
    const into = object.kind === 'function' ? (object.properties ??= m.object()) : object;
    if (into.kind !== 'object') {
      if (into.kind === 'unknown' && !into.host) for (const other of others) copyInto(m, overlayOf(m, into), other);
      escape(m, [into, ...others], 'it is assigned to something that cannot be followed', at);
      return isOpaque(object) ? { ...unknownFrom([object], at), args: others } : object;
    }
    for (const source of sources) {
      m.only(source.when, () => {
        assignAll(m, into, source.spread ? unseenItem([source]) : valueOf(source), at);
        for (const { value, when } of optionsOf(source.value, m.when)) {
          if (value.kind === 'object') (into.parts ??= []).push({ value, when: relativeTo(into, when) });
        }
      });
    }
    return object;
  });
};

const listing =
  (make: (m: Machine, key: string, value: Value) => Value): Builtin =>
  (m, [owner = UNDEFINED], { at }) => {
    m.failIfNullish(owner, at);
    return listKeys(m, owner, at, (key, value) => make(m, key, value));
  };

const keys = listing((_, key) => primitive(key));

const ownNames: Builtin = (m, [owners = UNDEFINED], call) =>
  m.each(owners, (owner) =>
    owner.kind === 'object' && !owner.hidden ? keys(m, [owner], call) : mayFail(m, [owner], call.at),
  );

export const hasOwn: Builtin = (m, [owner = UNDEFINED, name = UNDEFINED], { at }) =>
  m.each(owner, (object) =>
    m.each(name, (key) => {
      m.failIfNullish(object, at);
      return hasKey(key, object.kind === 'object' ? { ...object, prototype: undefined, isBare: true } : object, at);
    }),
  );

export const OBJECT_FUNCTIONS: Record<string, Builtin> = {
  assign,
  keys,
  getOwnPropertyNames: ownNames,
  values: listing((_m, _key, value) => value),
  entries: listing((m, key, value) => m.array([itemOf(primitive(key)), itemOf(value)])),
  fromEntries(m, [pairs = UNDEFINED], { at }) {
    const object = m.object(at);
    for (const item of iterate(m, pairs, at)) {
      const pair = item.spread ? unseenItem([item]) : valueOf(item);
      m.only(item.when, () => writeKey(m, object, m.member(pair, '0'), m.member(pair, '1')));
    }
    return object;
  },
  preventExtensions: locking('closed'),
  seal: locking('closed', 'sealed'),
  freeze: locking('closed', 'sealed', 'frozen'),
  isSealed: isLocked('sealed'),
  isFrozen: isLocked('frozen'),
  hasOwn,
  create: (m, [prototypes = UNDEFINED, descriptors], { at }) =>
    m.each(prototypes, (prototype) => {
      const object = m.object(at);
      if (prototype.kind === 'object' && !m.builtinPrototypes.has(prototype)) object.prototype = prototype;
      else if (prototype.kind === 'primitive' && prototype.value === null) object.isBare = true;
      else if (prototype.kind === 'primitive') m.fail(at);
      if (descriptors || (prototype.kind !== 'object' && prototype.kind !== 'primitive'))
        escape(m, [object, prototype, descriptors ?? UNDEFINED], 'this use of Object.create is not modelled', at);
      return object;
    }),
  defineProperty,
};
