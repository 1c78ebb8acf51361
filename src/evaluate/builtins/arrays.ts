import { either } from '../../values/choice.js';
import { read, valueOf } from '../../values/entries.js';
import { any, LimitExceeded, NEVER } from '../../values/guard.js';
import {
  type ArrayValue,
  type Invocation,
  isNullish,
  itemOf,
  primitive,
  UNDEFINED,
  unknown,
  type Value,
} from '../../values/value.js';
import { escape } from '../escape.js';
import type { Machine } from '../machine.js';
import { lookUp, native } from '../native.js';
import { concatenate, unknownFrom } from '../operators.js';
import { itemAt, itemsOf, itemsUnder, lengthOf, placementOf, whenCount } from '../positions.js';
import { CHANGING_METHODS, unlessLocked, withIndexes } from './array-changes.js';
import { argumentItems, derived, flatten, INDEX, iteratorOver, type Method } from './array-kit.js';
import { VISITING_METHODS } from './array-visits.js';

export function arrayMember(m: Machine, array: ArrayValue, key: string): Value {
  if (key === 'length') return lengthOf(m, array.items);
  if (INDEX.test(key)) return itemAt(m, array.items, Number(key));
  if (array.properties?.entries.has(key)) return read(array.properties, key);
  if (array.like) return key === 'callee' || key in Object.prototype ? unknown(`${key} is not modelled`) : UNDEFINED;
  const changing = lookUp(CHANGING_METHODS, key);
  const method = changing ?? lookUp(METHODS, key) ?? lookUp(VISITING_METHODS, key);
  if (!method) return key in Array.prototype ? unknown(`the array method ${key} is not modelled`) : UNDEFINED;
  return native(m, (_, args, call) =>
    m.each(call.self ?? array, (self) => {
      if (self.kind !== 'array') {
        if (changing) escape(m, [self], 'an array method changes it', call.at);
        return method(m, m.array(itemsOf(m, self)), args, call);
      }
      if (!changing) return method(m, self, args, call);
      // These write nothing to an array that is short enough.
      const refuse = (): Value => (/^(sort|reverse|fill)$/.test(key) ? m.mayThrow(key) : m.fail(call.at), self);
      return unlessLocked(m, self, call.at, refuse, () => changing(m, self, args, call));
    }),
  );
}

const slice: Method = (m, array, args, call) => {
  const run = ([from = 0, to = Infinity]: (number | undefined)[]): Value | undefined => {
    if (from === 0 && to === Infinity) return derived(m, [...array.items], call, [array]);
    if (array.items.some((item) => item.spread)) return undefined;
    const { counts } = placementOf(m, array.items);
    return m.array(
      array.items.flatMap((item, at) =>
        itemsUnder(
          [item],
          whenCount(counts[at], (n) => n >= from && n < to),
        ),
      ),
      call.at,
    );
  };
  return withIndexes(m, array, args.slice(0, 2), run, () => {
    escape(
      m,
      array.items.map((item) => item.value),
      'part of the array is used where it cannot be followed',
      call.at,
    );
    return unknownFrom(args, call.at);
  });
};

const METHODS: Record<string, Method> = {
  slice,
  at: (m, array, [index = UNDEFINED], call) =>
    m.each(index, (position) => {
      if (position.kind !== 'primitive') return m.member(slice(m, array, [position], call), '0');
      const at = Math.trunc(Number(position.value)) || 0;
      return at < 0 ? itemAt(m, array.items.toReversed(), -at - 1) : itemAt(m, array.items, at);
    }),
  concat: (m, array, args, call) =>
    derived(m, [...(array.like ? [itemOf(array)] : array.items), ...flatten(m, argumentItems(args, call), 1)], call, [
      array,
      ...args,
    ]),
  flat: (m, array, [depths = UNDEFINED], call) =>
    m.each(depths, (depth) => {
      if (depth.kind !== 'primitive') throw new LimitExceeded('the depth cannot be known');
      return derived(m, flatten(m, array.items, Number(depth.value ?? 1)), call, [array]);
    }),
  join(m, array, [given = UNDEFINED], { at }) {
    const separator = m.each(given, (form) =>
      form.kind === 'primitive' && form.value === undefined ? primitive(',') : form,
    );
    let text: Value = primitive('', at);
    let started = NEVER;
    for (const item of array.items) {
      m.spend();
      const present = m.decide(item.when);
      const piece = m.each(valueOf(item), (value) => (isNullish(value) ? primitive('') : value));
      text = either(
        present,
        m.only(present, () => concatenate(m, [text, either(started, separator, primitive('')), piece], at)),
        text,
      );
      started = any([started, present]);
    }
    return text;
  },
  toString: (m: Machine, array: ArrayValue, _: Value[], call: Invocation) =>
    (METHODS.join as Method)(m, array, [], call),
  values: (m, array, _, { at }) => iteratorOver(m, array.items, () => array.items, at),
  toReversed: (m, array, _, { at }) => m.array(array.items.toReversed(), at),
};
