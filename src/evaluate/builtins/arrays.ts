import { isFunction } from '../../source/syntax.js';
import { booleanOf, choose, either, narrow, optionsOf, truthiness } from '../../values/choice.js';
import { read, relativeTo, valueOf } from '../../values/entries.js';
import { ALWAYS, and, any, type Guard, NEVER, newFact, not, unless } from '../../values/guard.js';
import { NOT_PLAIN, toPlain } from '../../values/plain.js';
import {
  type ArrayValue,
  type Entry,
  type Invocation,
  isNullish,
  isOpaque,
  itemOf,
  type Option,
  primitive,
  UNDEFINED,
  unknown,
  type Value,
} from '../../values/value.js';
import { escape } from '../escape.js';
import type { Machine } from '../machine.js';
import { eachCombination, lookUp, native } from '../native.js';
import { concatenate, strictlyEqual, unknownFrom } from '../operators.js';
import {
  indexAt,
  itemAt,
  itemsOf,
  itemsUnder,
  lengthOf,
  placementOf,
  setItems,
  splice,
  unseenItem,
  whenCount,
} from '../positions.js';

type Method = (m: Machine, array: ArrayValue, args: Value[], call: Invocation) => Value;

export function arrayMember(m: Machine, array: ArrayValue, key: string): Value {
  if (key === 'length') return lengthOf(m, array.items);
  if (/^\d+$/.test(key)) return itemAt(m, array.items, Number(key));
  const method = lookUp(METHODS, key);
  if (method)
    return native(m, (_, args, call) =>
      m.each(call.self ?? array, (self) =>
        method(m, self.kind === 'array' ? self : m.array(itemsOf(m, self)), args, call),
      ),
    );
  if (key in Array.prototype) return unknown(`the array method ${key} is not modelled`);
  return array.properties ? read(array.properties, key) : UNDEFINED;
}

interface Visit {
  item: Entry;
  index: Value;
  result: Value;
  /** When the callback ran for this item. */
  when: Guard;
}

/** Calls back for each item. Items that cannot be seen get one call between them. `stop` ends the walk where it holds. */
function visit(
  m: Machine,
  array: ArrayValue,
  [callback = UNDEFINED, self]: Value[],
  stop?: (result: Value) => Guard,
): Visit[] {
  const { items } = array;
  const placement = stop || takesIndex(m, callback) ? placementOf(m, items) : undefined;
  let going = ALWAYS;
  return items.flatMap((item, at) => {
    let when = m.decide(and(going, item.when));
    if (when === NEVER) return [];
    if (item.spread) when = and(when, newFact('branch', 'the unseen items have one that fits', 'no unseen item fits'));
    const index = item.spread
      ? unknown('the array cannot be seen whole')
      : placement
        ? indexAt(placement, at)
        : primitive(at);
    const result = m.only(when, () =>
      m.call(callback, [item.spread ? unseenItem([item]) : narrow(valueOf(item), m.when), index, array], { self }),
    );
    if (stop) going = unless(going, and(when, stop(result)));
    return [{ item, index, result, when }];
  });
}

/** Counting conditional items is costly, so it is done only for a callback that can see the count. */
function takesIndex(m: Machine, callback: Value): boolean {
  const node = callback.kind === 'function' ? m.closures.get(callback)?.node : undefined;
  if (!node || !isFunction(node)) return callback !== m.shared.get('Boolean');
  return node.params.length > 1 || node.params[0]?.type === 'RestElement';
}

function first(visits: Visit[], pick: (visit: Visit) => Value, otherwise: Value): Value {
  const options: Option<Value>[] = visits.map((found) => ({
    value: pick(found),
    when: and(found.when, truthiness(found.result)),
  }));
  return choose([...options, { value: otherwise, when: not(any(options.map(({ when }) => when))) }]);
}

const foundValue = ({ item }: Visit): Value => (item.spread ? unseenItem([item]) : valueOf(item));
const equalTo = (m: Machine, wanted: Value = UNDEFINED): Value[] => [
  native(m, (_, [item = UNDEFINED]) => booleanOf(strictlyEqual(item, wanted))),
];
const argumentItems = (args: Value[], call: Invocation): Entry[] => call.items ?? args.map((value) => itemOf(value));

/** Items with arrays among them opened up, as `concat` and `flat` do. */
export function flatten(m: Machine, items: Entry[], depth: number): Entry[] {
  m.spend(items.length);
  return items.flatMap((item) => {
    const forms = optionsOf(item.value);
    const opens = ({ value }: Option): boolean =>
      value.kind === 'array' ||
      (isOpaque(value) && !(value.kind === 'external' && (value.call?.isNew || value.path.at(-1) === 'loader')));
    if (depth < 1 || item.spread || !forms.some(opens)) return [item];
    return forms.flatMap((form) => {
      const when = and(item.when, m.decide(form.when));
      if (form.value.kind === 'array') return flatten(m, itemsUnder(form.value.items, when), depth - 1);
      return when === NEVER ? [] : [{ ...item, value: form.value, when, spread: opens(form) }];
    });
  });
}

function derived(m: Machine, items: Entry[], call: Invocation, from: Value[]): ArrayValue {
  const parts = from
    .flatMap((value) => optionsOf(value))
    .flatMap(({ value, when }) => (value.kind === 'array' ? [{ value, when: m.decide(when) }] : []));
  return { ...m.array(items, call.at), parts };
}

/** Runs with known indexes, negative ones counted from the end. */
function withIndexes(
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
  escape(m, [array], 'the array is changed at a position that cannot be known', call.at);
  return unknownFrom([], call.at);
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
      const removed = splice(m, array, from, Math.max(0, Number(many.value) || 0), added);
      return removed && m.array(removed, call.at);
    };
    return withIndexes(m, array, [start], run, lost);
  });
}

function reorder(m: Machine, array: ArrayValue, items: Entry[]): Value {
  const here = relativeTo(array, m.when);
  setItems(array, [...itemsUnder(array.items, not(here)), ...itemsUnder(items, here)]);
  return array;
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

const map: Method = (m, array, args, call) => {
  const items = visit(m, array, args).map(({ item, result }): Entry => {
    if (item.spread)
      return result.kind === 'choice' || isOpaque(result)
        ? { ...item, site: undefined }
        : { ...itemOf(result, and(item.when, newFact('branch', 'the list has items'))) };
    // An item that comes back as it went in is still the one written at its site.
    return result === item.value ? item : itemOf(result, item.when);
  });
  const hidden = array.items.filter((item) => item.spread && !items.some(({ value }) => value === item.value));
  return m.array([...items, ...hidden.map((item) => ({ ...item, site: undefined }))], call.at);
};

const fold =
  (order: (items: Entry[]) => Entry[]): Method =>
  (m, array, [callback = UNDEFINED, initial], { at }) => {
    let total = initial ?? UNDEFINED;
    let started = initial ? ALWAYS : NEVER;
    const placement = placementOf(m, array.items);
    for (const item of order(array.items)) {
      const present = item.spread ? and(item.when, newFact('branch', 'the list has items')) : m.decide(item.when);
      const value = item.spread ? unseenItem([item]) : valueOf(item);
      const next = m.only(and(present, started), () =>
        m.call(callback, [narrow(total, m.when), value, indexAt(placement, array.items.indexOf(item)), array]),
      );
      total = either(
        present,
        either(started, item.spread && next.kind === 'primitive' ? unknownFrom([value], at) : next, value),
        total,
      );
      started = any([started, present]);
    }
    return total;
  };

const METHODS: Record<string, Method> = {
  push(m, array, args, call) {
    setItems(array, array.items.concat(itemsUnder(argumentItems(args, call), relativeTo(array, m.when))));
    m.steps += array.items.length >> 6;
    return call.discarded ? UNDEFINED : lengthOf(m, array.items);
  },
  unshift(m, array, args, call) {
    setItems(array, itemsUnder(argumentItems(args, call), relativeTo(array, m.when)).concat(array.items));
    m.steps += array.items.length >> 6;
    return call.discarded ? UNDEFINED : lengthOf(m, array.items);
  },
  splice: (m, array, args, call) =>
    spliceAt(
      m,
      array,
      args[0] ?? UNDEFINED,
      args[1] ?? primitive(args.length ? Infinity : 0),
      argumentItems(args, call).slice(2),
      call,
    ),
  pop: (m, array, _, call) => m.member(spliceAt(m, array, primitive(-1), primitive(1), [], call), '0'),
  shift: (m, array, _, call) => m.member(spliceAt(m, array, primitive(0), primitive(1), [], call), '0'),
  reverse: (m, array) => reorder(m, array, array.items.toReversed()),
  toReversed: (m, array, _, { at }) => m.array(array.items.toReversed(), at),
  sort(m, array, [compare], call) {
    let known = array.items.every((item) => !item.spread);
    const order = (a: Entry, b: Entry): number => {
      const [x, y] = compare
        ? [toPlain(m.call(compare, [valueOf(a), valueOf(b)])), 0]
        : [a, b].map((item) => toPlain(valueOf(item)));
      known &&= x !== NOT_PLAIN && y !== NOT_PLAIN && typeof x !== 'object' && typeof y !== 'object';
      return !known ? 0 : compare ? Number(x) : Number(String(x) > String(y)) - Number(String(x) < String(y));
    };
    const sorted = array.items.toSorted(order);
    if (known) return reorder(m, array, sorted);
    lose(m, array, [], call);
    return array;
  },
  fill(m, array, [value = UNDEFINED, ...range], call) {
    return range.length
      ? lose(m, array, [], call)
      : reorder(
          m,
          array,
          array.items.map((item) => (item.spread ? item : itemOf(value, item.when))),
        );
  },
  slice,
  at: (m, array, [index = UNDEFINED], call) => m.member(slice(m, array, [index], call), '0'),
  concat: (m, array, args, call) =>
    derived(m, [...array.items, ...flatten(m, argumentItems(args, call), 1)], call, [array, ...args]),
  flat: (m, array, [depth], call) =>
    derived(m, flatten(m, array.items, depth?.kind === 'primitive' ? Number(depth.value) : 1), call, [array]),
  map,
  flatMap: (m, array, args, call) => m.array(flatten(m, itemsOf(m, map(m, array, args, call)), 1), call.at),
  forEach: (m, array, args) => (visit(m, array, args), UNDEFINED),
  filter(m, array, args, call) {
    const kept = visit(m, array, args).flatMap(({ item, result }) =>
      item.spread ? [item] : itemsUnder([item], m.decide(truthiness(result))),
    );
    return derived(
      m,
      kept.map((item) => ({ ...item, value: narrow(item.value, item.when) })),
      call,
      [array],
    );
  },
  find: (m, array, args) => first(visit(m, array, args, truthiness), foundValue, UNDEFINED),
  findLast: (m, array, args) =>
    first(visit(m, m.array(array.items.toReversed()), args, truthiness), foundValue, UNDEFINED),
  findIndex: (m, array, args) => first(visit(m, array, args, truthiness), ({ index }) => index, primitive(-1)),
  indexOf: (m, array, [wanted, from], { at }) =>
    from
      ? unknownFrom([], at)
      : first(visit(m, array, equalTo(m, wanted), truthiness), ({ index }) => index, primitive(-1)),
  includes: (m, array, [wanted], call) => (METHODS.some as Method)(m, array, equalTo(m, wanted), call),
  some: (m, array, args, { at }) =>
    booleanOf(any(visit(m, array, args, truthiness).map(({ when, result }) => and(when, truthiness(result)))), at),
  every: (m, array, args, { at }) =>
    booleanOf(
      not(
        any(
          visit(m, array, args, (result) => not(truthiness(result))).map(({ when, result }) =>
            unless(when, truthiness(result)),
          ),
        ),
      ),
      at,
    ),
  reduce: fold((items) => items),
  reduceRight: fold((items) => items.toReversed()),
  join(m, array, [separator = primitive(',')], { at }) {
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
  values: (_, array) => array,
  keys: (m, array, _, call) => map(m, array, [indexed(m, (_item, index) => index)], call),
  entries: (m, array, _, call) =>
    map(m, array, [indexed(m, (item, index) => m.array([itemOf(index), itemOf(item)]))], call),
};

const indexed = (m: Machine, make: (item: Value, index: Value) => Value): Value =>
  native(m, (_, [item = UNDEFINED, index = UNDEFINED]) => make(item, index));
