// The array methods that change their array.
import type { Origin } from '../../source/source-file.js';
import { relativeTo, valueOf } from '../../values/entries.js';
import { and, LimitExceeded, newFact, not, unless } from '../../values/guard.js';
import { NOT_PLAIN, toPlain } from '../../values/plain.js';
import {
  type ArrayValue,
  type Entry,
  type Invocation,
  isNullish,
  itemOf,
  primitive,
  UNDEFINED,
  type Value,
} from '../../values/value.js';
import { doubtIfRepeated, escape, isRepeatedFor, UNKNOWN_ROUNDS } from '../escape.js';
import { LIMITS } from '../limits.js';
import type { Machine } from '../machine.js';
import { eachCombination } from '../native.js';
import { unknownFrom } from '../operators.js';
import { itemsFrom, itemsUnder, lengthOf, setItems, splice } from '../positions.js';
import { argumentItems, type Method } from './array-kit.js';

/** Runs with known indexes, negative ones counted from the end. */
export function withIndexes(
  m: Machine,
  array: ArrayValue,
  args: Value[],
  run: (indexes: (number | undefined)[]) => Value | undefined,
  otherwise: () => Value,
): Value {
  return eachCombination(m, args, (forms) => {
    if (!forms.every((form) => form.kind === 'primitive')) return otherwise();
    const numbers = forms.map(({ value }) => (value === undefined ? undefined : Math.trunc(Number(value)) || 0));
    if (numbers.every((number = 0) => number >= 0)) return run(numbers) ?? otherwise();
    return m.each(lengthOf(m, array.items), (length) => {
      if (length.kind !== 'primitive') return otherwise();
      return (
        run(numbers.map((n) => (n !== undefined && n < 0 ? Math.max(0, Number(length.value) + n) : n))) ?? otherwise()
      );
    });
  });
}

/** For a change whose place cannot be known: the new items still count as being in the array. */
export function lose(m: Machine, array: ArrayValue, added: Entry[], call: Invocation): Value {
  setItems(array, [...array.items, ...itemsUnder(added, relativeTo(array, m.when))]);
  // The position is among a host's own items, and no answer about such a list is certain anyway.
  const isHosts = array.items.some(({ spread, value }) => spread && value.kind === 'unknown' && value.host);
  if (!isHosts) escape(m, [array], 'the array is changed at a position that cannot be known', call.at);
  return unknownFrom([], call.at);
}

/** Runs a change where the array is not frozen. Which changes a sealed one takes is not modelled. */
export function unlessLocked(
  m: Machine,
  array: ArrayValue,
  at: Origin | undefined,
  refuse: () => Value | void,
  change: () => Value | void,
): Value {
  const locks = m.locks.get(array);
  if (!locks) return change() ?? UNDEFINED;
  const [frozen, closed] = [m.decide(locks.frozen), m.decide(locks.closed)];
  const changeIfItCan = (): Value | void => {
    m.mayThrow('a change to a sealed array');
    const result = change();
    escape(m, [array], 'it is changed though it is sealed', at);
    return result && unknownFrom([], at);
  };
  return m.fork(
    [
      { value: refuse, when: frozen },
      { value: changeIfItCan, when: unless(closed, frozen) },
      { value: change, when: not(closed) },
    ],
    (run) => run(),
  );
}

export function spliceAt(
  m: Machine,
  array: ArrayValue,
  start: Value,
  count: Value,
  added: Entry[],
  call: Invocation,
): Value {
  return m.each(count, (many) => {
    const lost = (): Value => lose(m, array, added, call);
    if (many.kind !== 'primitive') return lost();
    const run = ([from = 0]: (number | undefined)[]): Value | undefined => {
      const removed = splice(m, array, from, Math.max(0, Math.trunc(Number(many.value)) || 0), added);
      if (removed) doubtIfRepeated(m, array, call.at);
      return removed && m.array(removed, call.at);
    };
    return withIndexes(m, array, [start], run, lost);
  });
}

/** `array[index] = value`, which leaves holes when the index is past the end. */
export function setItem(m: Machine, array: ArrayValue, index: number, item: Entry): void {
  padTo(m, array, index);
  spliceAt(m, array, primitive(index), primitive(1), [item], { at: item.site });
}

export function setLength(m: Machine, array: ArrayValue, lengths: Value, at?: Origin): void {
  m.each(lengths, (length) => {
    const count = length.kind === 'primitive' ? Number(length.value) : 0;
    if (!Number.isInteger(count) || count < 0) return m.fail(at);
    if (length.kind === 'primitive') padTo(m, array, Number(length.value));
    spliceAt(m, array, length, primitive(Infinity), [], { at });
  });
}

function padTo(m: Machine, array: ArrayValue, wanted: number): void {
  m.each(lengthOf(m, array.items), (length) => {
    const missing = length.kind === 'primitive' ? wanted - Number(length.value) : 0;
    if (missing > LIMITS.arrayLength) throw new LimitExceeded('the array is too long');
    const holes = Array.from({ length: missing }, () => ({
      ...itemOf(UNDEFINED, relativeTo(array, m.when)),
      isHole: true,
    }));
    if (missing > 0) setItems(array, [...array.items, ...holes]);
  });
}

function reorder(m: Machine, array: ArrayValue, items: Entry[]): Value {
  const here = relativeTo(array, m.when);
  setItems(array, [...itemsUnder(array.items, not(here)), ...itemsUnder(items, here)]);
  doubtIfRepeated(m, array, array.origin);
  return array;
}

function addedTo(m: Machine, array: ArrayValue, items: Entry[]): Entry[] {
  const added = itemsUnder(items, relativeTo(array, m.when));
  if (!isRepeatedFor(m, array)) return added;
  m.repeatedChanges += 1;
  const again = newFact('outside', UNKNOWN_ROUNDS);
  return added.map((item) => ({ ...item, again }));
}

export const CHANGING_METHODS: Record<string, Method> = {
  push(m, array, args, call) {
    setItems(array, array.items.concat(addedTo(m, array, argumentItems(args, call))));
    m.steps += array.items.length >> 6;
    return call.discarded ? UNDEFINED : lengthOf(m, array.items);
  },
  unshift(m, array, args, call) {
    setItems(array, addedTo(m, array, argumentItems(args, call)).concat(array.items));
    m.steps += array.items.length >> 6;
    return call.discarded ? UNDEFINED : lengthOf(m, array.items);
  },
  splice: (m, array, args, call) =>
    spliceAt(
      m,
      array,
      args[0] ?? UNDEFINED,
      args[1] ?? primitive(args.length ? Infinity : 0),
      itemsFrom(m, argumentItems(args, call), 2),
      call,
    ),
  pop: (m, array, _, call) => m.member(spliceAt(m, array, primitive(-1), primitive(1), [], call), '0'),
  shift: (m, array, _, call) => m.member(spliceAt(m, array, primitive(0), primitive(1), [], call), '0'),
  reverse: (m, array) => reorder(m, array, array.items.toReversed()),
  sort(m, array, [given], call) {
    const compare = given && !isNullish(given) ? given : undefined;
    let known = array.items.every((item) => !item.spread && item.value !== UNDEFINED);
    const order = (a: Entry, b: Entry): number => {
      const [x, y] = compare
        ? [toPlain(m.only(and(a.when, b.when), () => m.call(compare, [valueOf(a), valueOf(b)]))), 0]
        : [a, b].map((item) => toPlain(valueOf(item)));
      known &&= x !== undefined && x !== NOT_PLAIN && y !== NOT_PLAIN && typeof x !== 'object' && typeof y !== 'object';
      return !known ? 0 : compare ? Number(x) : Number(String(x) > String(y)) - Number(String(x) < String(y));
    };
    const sorted = array.items.toSorted(order);
    if (known) return reorder(m, array, sorted);
    lose(m, array, [], call);
    return array;
  },
  fill(m, array, [value = UNDEFINED, ...range], call) {
    return range.length
      ? lose(m, array, [itemOf(value)], call)
      : reorder(
          m,
          array,
          array.items.map((item) => (item.spread ? item : itemOf(value, item.when))),
        );
  },
};
