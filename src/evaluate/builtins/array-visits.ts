// The array methods that call back for each item.
import { isFunction } from '../../source/syntax.js';
import { booleanOf, choose, either, narrow, truthiness } from '../../values/choice.js';
import { valueOf } from '../../values/entries.js';
import { ALWAYS, and, any, type Guard, LimitExceeded, NEVER, newFact, not, unless } from '../../values/guard.js';
import {
  type ArrayValue,
  type Entry,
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
import type { Machine } from '../machine.js';
import { native } from '../native.js';
import { strictlyEqual, unknownFrom } from '../operators.js';
import { indexAt, itemsOf, itemsUnder, type Placement, placementOf, unseenItem } from '../positions.js';
import { lose } from './array-changes.js';
import { derived, flatten, type Method } from './array-kit.js';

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
): Visit[] {
  const visits: Visit[] = [];
  let going = ALWAYS;
  for (const [item, indexOf] of liveItems(m, array, false)) {
    let when = m.decide(and(going, item.when));
    if (when === NEVER || (item.isHole && !stop)) continue;
    if (item.spread) when = and(when, newFact('branch', 'the unseen items have one that fits', 'no unseen item fits'));
    const index = takesIndex(m, callback) ? indexOf() : UNDEFINED;
    const result = m.only(when, () => callFor(m, item, callback, (value) => [value, index, array], self));
    if (stop) going = unless(going, and(when, stop(result)));
    visits.push({ item, indexOf, result, when });
  }
  return visits;
}

function callFor(m: Machine, item: Entry, callback: Value, args: (item: Value) => Value[], self?: Value): Value {
  if (!item.spread) return m.call(callback, args(narrow(valueOf(item), m.when)), { self });
  return anyRound(m, codeOf(m, callback), () => m.call(callback, args(unseenItem([item])), { self }));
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
      m.unsure ??= array.items.at(-1)?.doubt
        ? undefined
        : 'an array is changed on some branches while a loop runs over it';
    }
    isSettled &&= now !== undefined;
    seen = array.items;
  }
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
      started = any([started, present]);
    }
    return total;
  };

const equalTo = (m: Machine, wanted: Value = UNDEFINED): Value[] => [
  native(m, (_, [item = UNDEFINED]) => booleanOf(strictlyEqual(item, wanted))),
];

const indexed = (m: Machine, make: (item: Value, index: Value) => Value): Value =>
  native(m, (_, [item = UNDEFINED, index = UNDEFINED]) => make(item, index));

export const VISITING_METHODS: Record<string, Method> = {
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
    takesIndex(m, args[0] ?? UNDEFINED)
      ? lose(m, array, [], {})
      : first(visit(m, m.array(array.items.toReversed()), args, truthiness), foundValue, UNDEFINED),
  findIndex: (m, array, args) => first(visit(m, array, args, truthiness), ({ indexOf }) => indexOf(), primitive(-1)),
  indexOf: (m, array, [wanted, from], { at }) =>
    from
      ? unknownFrom([], at)
      : first(visit(m, array, equalTo(m, wanted), truthiness), ({ indexOf }) => indexOf(), primitive(-1)),
  includes: (m, array, [wanted, from], call) =>
    from ? unknownFrom([], call.at) : (VISITING_METHODS.some as Method)(m, array, equalTo(m, wanted), call),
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
  reduceRight: fold((items) => [...items].reverse()),
  keys: (m, array, _, call) => map(m, array, [indexed(m, (_item, index) => index)], call),
  entries: (m, array, _, call) =>
    map(m, array, [indexed(m, (item, index) => m.array([itemOf(index), itemOf(item)]))], call),
};
