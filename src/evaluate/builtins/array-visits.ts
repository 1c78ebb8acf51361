// The array methods that call back for each item.
import { isFunction } from '../../source/syntax.js';
import { booleanOf, choose, either, narrow, truthiness } from '../../values/choice.js';
import { valueOf } from '../../values/entries.js';
import { ALWAYS, and, any, type Guard, LimitExceeded, NEVER, newFact, not, unless } from '../../values/guard.js';
import { toPlain } from '../../values/plain.js';
import {
  type ArrayValue,
  type Entry,
  type Invocation,
  isOpaque,
  itemOf,
  type Option,
  primitive,
  UNDEFINED,
  unknown,
  type Value,
} from '../../values/value.js';
import { anyRound, codeOf } from '../escape.js';
import { mentionsIn } from '../free-names.js';
import { rulesMappedFrom } from '../hosts/host-rules.js';
import { withFormsJoined } from '../join-forms.js';
import type { Machine } from '../machine.js';
import { native } from '../native.js';
import { sameOrNaN, strictlyEqual, unknownFrom } from '../operators.js';
import { indexAt, itemsOf, itemsUnder, lengthOf, type Placement, placementOf, unseenItem } from '../positions.js';
import { lose } from './array-changes.js';
import { derived, flatten, iteratorOver, type Method } from './array-kit.js';

interface Visit {
  item: Entry;
  indexOf: () => Value;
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
  { meetsHoles = false, discarded = false } = {},
): Visit[] {
  if (callback.kind === 'primitive') m.fail(callback.origin);
  const visits: Visit[] = [];
  let going = ALWAYS;
  for (const [item, indexOf] of liveItems(m, array, false)) {
    let when = m.decide(and(going, item.when));
    if (when === NEVER || (item.isHole && !meetsHoles)) continue;
    if (item.spread) when = and(when, newFact('branch', 'the unseen items have one that fits', 'no unseen item fits'));
    const index = takesIndex(m, callback) ? indexOf() : UNDEFINED;
    const result = m.only(when, () =>
      callFor(m, item, callback, (value) => [value, index, array], { self, discarded }),
    );
    if (stop) going = unless(going, and(when, stop(result)));
    visits.push({ item, indexOf, result, when });
  }
  return visits;
}

function callFor(m: Machine, item: Entry, callback: Value, args: (item: Value) => Value[], how?: Invocation): Value {
  if (!item.spread) return m.call(callback, args(narrow(valueOf(item), m.when)), how);
  return anyRound(m, codeOf(m, callback), () => m.call(callback, args(unseenItem([item])), how));
}

/** The items with their indexes, as a loop meets them while its body changes the array. */
export function* liveItems(m: Machine, array: ArrayValue, mayGrow: boolean): Generator<[Entry, () => Value]> {
  const settled = (): Entry[] | undefined => {
    const present = array.items.filter(({ when }) => m.decide(when) !== NEVER);
    return present.every(({ when, spread }) => !spread && m.decide(when) === ALWAYS) ? present : undefined;
  };
  let seen = array.items;
  let isSettled = settled() !== undefined;
  let items = settled() ?? seen;
  let placement: Placement | undefined;
  const end = mayGrow ? Infinity : items.length;
  for (let at = 0; at < Math.min(end, items.length) && m.when !== NEVER; at += 1) {
    const [item, among] = [items[at] as Entry, isSettled ? undefined : items];
    const indexOf = (): Value => {
      if (item.spread) return unknown('the array cannot be seen whole');
      return among ? indexAt((placement ??= placementOf(m, among)), at) : primitive(at);
    };
    yield [item, indexOf];
    if (array.items === seen || m.when === NEVER) continue;
    m.steps += array.items.length >> 3;
    const now = isSettled ? settled() : undefined;
    if (now) items = now;
    else if (mayGrow || at + 1 < items.length) {
      // What the rest of the loop does may differ, and it may do anything that its body can.
      if (!isOnlyDoubted(seen, array.items))
        m.unsure ??= 'an array is changed on some branches while a loop runs over it';
    }
    isSettled &&= now !== undefined;
    seen = array.items;
  }
}

/** Code that cannot be read has had the array, which says so itself. */
function isOnlyDoubted(before: Entry[], after: Entry[]): boolean {
  const [old, now] = [before, after].map((items) => items.filter(({ spread, doubt }) => !spread || !doubt)) as [
    Entry[],
    Entry[],
  ];
  const isHosts = after.some(({ spread, value }) => spread && value.kind === 'unknown' && value.host);
  const isSame = old.length === now.length && old.every(({ when }, at) => when === now[at]?.when);
  return after.at(-1)?.doubt !== undefined && (isSame || isHosts);
}

/** Counting conditional items is costly, so it is done only for a callback that can see the count. */
function takesIndex(m: Machine, callback: Value, position = 1): boolean {
  const node = callback.kind === 'function' ? m.closures.get(callback)?.node : undefined;
  if (!node || !isFunction(node)) return callback !== m.shared.get('Boolean');
  return (
    node.params.length > position ||
    node.params.at(-1)?.type === 'RestElement' ||
    (node.type !== 'ArrowFunctionExpression' && mentionsIn(node).some(({ name }) => name === 'arguments'))
  );
}

function first(visits: Visit[], pick: (visit: Visit) => Value, otherwise: Value): Value {
  const options: Option<Value>[] = visits.map((found) => ({
    value: pick(found),
    when: and(found.when, truthiness(found.result)),
  }));
  return choose([...options, { value: otherwise, when: not(any(options.map(({ when }) => when))) }]);
}

const search = (m: Machine, array: ArrayValue, args: Value[]): Visit[] =>
  visit(m, array, args, truthiness, { meetsHoles: true });

const anyFits = (visits: Visit[]): Guard => any(visits.map(({ when, result }) => and(when, truthiness(result))));

const foundValue = ({ item }: Visit): Value => (item.spread ? unseenItem([item]) : valueOf(item));
const map: Method = (m, array, args, call) => {
  if (array.items.some((item) => item.isHole)) throw new LimitExceeded('arrays with holes are not modelled');
  const items = visit(m, array, args).flatMap(({ item, result }): Entry | Entry[] => {
    if (item.spread)
      return result.kind === 'choice' || isOpaque(result)
        ? [{ ...item, site: undefined }, ...rulesMappedFrom(item, result)]
        : { ...itemOf(result, and(item.when, newFact('branch', 'the list has items'))) };
    // An item that comes back as it went in is still the one written at its site.
    return result === item.value ? item : itemOf(result, item.when);
  });
  const hidden = array.items.filter((item) => item.spread && !items.some(({ value }) => value === item.value));
  return m.array([...items, ...hidden.map((item) => ({ ...item, site: undefined }))], call.at);
};

const fold =
  (order: <T>(items: Iterable<T>) => Iterable<T>): Method =>
  (m, array, [callback = UNDEFINED, initial], { at }) => {
    let total = initial ?? UNDEFINED;
    let started = initial ? ALWAYS : NEVER;
    for (const [item, indexOf] of order(liveItems(m, array, false))) {
      if (item.isHole) continue;
      const present = item.spread ? and(item.when, newFact('branch', 'the list has items')) : m.decide(item.when);
      const value = item.spread ? unseenItem([item]) : valueOf(item);
      const index = takesIndex(m, callback, 2) ? indexOf() : UNDEFINED;
      const next = m.only(and(present, started), () =>
        callFor(m, item, callback, (each) => [narrow(total, m.when), each, index, array]),
      );
      total = either(
        present,
        either(started, item.spread && next.kind === 'primitive' ? unknownFrom([value], at) : next, value),
        total,
      );
      total = withFormsJoined(m, total);
      started = any([started, present]);
    }
    if (m.thrown) m.only(not(started), () => m.fail(at));
    if (!initial && array.items.some(({ spread }) => spread)) m.mayThrow('reduce()');
    return total;
  };

const equalTo = (m: Machine, wanted: Value = UNDEFINED, equal = strictlyEqual): Value[] => [
  native(m, (_, [item = UNDEFINED]) => booleanOf(equal(item, wanted))),
];

const iterating =
  (make: (m: Machine, item: Value, index: Value) => Value): Method =>
  (m, array, _, call) => {
    const callback = native(m, (__, [item = UNDEFINED, index = UNDEFINED]) => make(m, item, index));
    const filled = m.array(array.items.map((item) => ({ ...item, isHole: false })));
    // Loops over `entries()` often replace the item that they are at, which changes nothing that is still to come.
    return iteratorOver(
      m,
      itemsOf(m, map(m, filled, [callback], call)),
      () => toPlain(lengthOf(m, array.items)),
      call.at,
    );
  };

export const VISITING_METHODS: Record<string, Method> = {
  map,
  flatMap: (m, array, args, call) => m.array(flatten(m, itemsOf(m, map(m, array, args, call)), 1), call.at),
  forEach: (m, array, args) => (visit(m, array, args, undefined, { discarded: true }), UNDEFINED),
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
  find: (m, array, args) => first(search(m, array, args), foundValue, UNDEFINED),
  findLast: (m, array, args) =>
    takesIndex(m, args[0] ?? UNDEFINED)
      ? lose(m, array, [], {})
      : first(search(m, m.array(array.items.toReversed()), args), foundValue, UNDEFINED),
  findIndex: (m, array, args) => first(search(m, array, args), ({ indexOf }) => indexOf(), primitive(-1)),
  indexOf: (m, array, [wanted, from], { at }) =>
    from
      ? unknownFrom([], at)
      : first(visit(m, array, equalTo(m, wanted), truthiness), ({ indexOf }) => indexOf(), primitive(-1)),
  includes: (m, array, [wanted, from], { at }) =>
    from ? unknownFrom([], at) : booleanOf(anyFits(search(m, array, equalTo(m, wanted, sameOrNaN))), at),
  some: (m, array, args, { at }) => booleanOf(anyFits(visit(m, array, args, truthiness)), at),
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
  reduceRight: fold((items) => [...items].reverse()),
  keys: iterating((_m, _item, index) => index),
  entries: iterating((m, item, index) => m.array([itemOf(index), itemOf(item)])),
};
