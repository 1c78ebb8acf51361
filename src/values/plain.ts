// Between values and ordinary JavaScript data.
import { truthiness } from './choice.js';
import { entriesOf, read, valueOf, write } from './entries.js';
import { ALWAYS } from './guard.js';
import {
  itemOf,
  newArray,
  newObject,
  type ObjectValue,
  primitive,
  type PrimitiveData,
  unknown,
  type Value,
} from './value.js';

/** What `toPlain` gives for a value that is not the same known data on every branch. */
export const NOT_PLAIN = Symbol('not plain');

const MAX_DEPTH = 64;
const MAX_PARTS = 200_000;

/** An inherited or hidden method would change what `JSON.stringify` or `String` makes of it. */
const hasOwnText = (object: ObjectValue): boolean =>
  (object.prototype ?? object.hidden) !== undefined &&
  ['toJSON', 'toString', 'valueOf'].some((key) => read(object, key).kind !== 'primitive');

/** Objects come back without a prototype, so a key such as `__proto__` is only a key. */
export function toPlain(root: Value): unknown {
  if (root.kind === 'primitive') return root.value;
  let parts = 0;
  const convert = (value: Value, depth: number): unknown => {
    if (value.kind === 'primitive' && typeof value.value === 'string') parts += value.value.length >> 5;
    if (parts > MAX_PARTS) return NOT_PLAIN;
    if (value.kind === 'primitive' || value.kind === 'regexp') return value.value;
    if (depth > MAX_DEPTH || ++parts > MAX_PARTS) return NOT_PLAIN;
    if (value.kind === 'array' ? value.like : value.kind !== 'object' || value.rest || value.model) return NOT_PLAIN;
    if (value.kind !== 'array' && (value.kind !== 'object' || hasOwnText(value))) return NOT_PLAIN;
    const result = (value.kind === 'array' ? [] : Object.create(null)) as Record<string | number, unknown>;
    for (const [index, entry] of (value.kind === 'array' ? value.items : entriesOf(value)).entries()) {
      const data = entry.when === ALWAYS && !entry.spread ? convert(valueOf(entry), depth + 1) : NOT_PLAIN;
      if (data === NOT_PLAIN) return NOT_PLAIN;
      result[value.kind === 'array' ? index : entry.key] = data;
    }
    return result;
  };
  return convert(root, 0);
}

/** Objects that stand, within live data, for a value that JavaScript cannot hold. */
export const placeholders = new WeakMap<object, Value>();

/** Makes a value of live data. A live function is really called, with plain arguments. */
export function fromPlain(data: unknown, origin?: Value['origin'], seen = new Map<unknown, Value>()): Value {
  if (data === null || ['string', 'number', 'boolean', 'undefined'].includes(typeof data)) {
    return primitive(data as PrimitiveData, origin);
  }
  const held = placeholders.get(data as object);
  if (held) return held;
  if (Object.prototype.toString.call(data) === '[object RegExp]')
    return { kind: 'regexp', value: data as RegExp, origin };
  if (typeof data === 'function') return { kind: 'function', invoke: (args) => fromPlain(data(...args.map(toPlain))) };
  if (typeof data !== 'object') return unknown(`it is a ${typeof data}`, origin);
  const known = seen.get(data);
  if (known) return known;
  const value = Array.isArray(data) ? newArray([], origin) : newObject(origin);
  seen.set(data, value);
  for (const [key, member] of Array.isArray(data) ? data.entries() : Object.entries(data as object)) {
    if (value.kind === 'array') value.items.push(itemOf(fromPlain(member, origin, seen)));
    else write(value, String(key), fromPlain(member, origin, seen));
  }
  return value;
}

/** True or false when every branch agrees, else undefined. */
export function truthOf(value: Value): boolean | undefined {
  const truthy = truthiness(value);
  return truthy.test ? undefined : truthy === ALWAYS;
}
