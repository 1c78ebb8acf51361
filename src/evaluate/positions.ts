// Positions in arrays whose items are there on some branches only.
import type { Origin } from '../source/source-file.js';
import { choose, narrow, optionsOf } from '../values/choice.js';
import { relativeTo, valueOf } from '../values/entries.js';
import { ALWAYS, and, any, type Guard, LimitExceeded, NEVER, newFact, or, overlaps, unless } from '../values/guard.js';
import { noteChange } from '../values/twins.js';
import {
  type ArrayValue,
  type Definite,
  type Entry,
  isOpaque,
  itemOf,
  type Option,
  primitive,
  reasonOf,
  UNDEFINED,
  unknown,
  type Value,
} from '../values/value.js';
import { LIMITS } from './limits.js';
import type { Machine } from './machine.js';

/** For each count of earlier items, when that is the count. */
type Counts = Map<number, Guard>;

export interface Placement {
  /** One for each item, and one for the end. */
  counts: Counts[];
  /** Likewise: when items that cannot be seen come earlier, so that no count holds. */
  lost: Guard[];
}

const MAX_COUNTS = 64;
const TOO_CONDITIONAL = 'too many items of the array are conditional';

export function placementOf(m: Machine, items: Entry[]): Placement {
  m.steps += items.length >> 1;
  if (items.filter(({ when }) => when.test).length > LIMITS.conditionalItems) throw new LimitExceeded(TOO_CONDITIONAL);
  let counts: Counts = new Map([[0, ALWAYS]]);
  let lost = NEVER;
  const placement: Placement = { counts: [counts], lost: [lost] };
  for (const item of items) {
    const present = m.decide(item.when);
    const uncounted = item.spread ? ALWAYS : (item.again ?? NEVER);
    const next: Counts = new Map();
    const add = (count: number, when: Guard): void => {
      if (when !== NEVER) next.set(count, or(next.get(count) ?? NEVER, when));
    };
    for (const [count, when] of counts) {
      add(count, unless(when, present));
      add(count + 1, unless(and(when, present), uncounted));
    }
    if (next.size > MAX_COUNTS) throw new LimitExceeded(TOO_CONDITIONAL);
    lost = or(lost, and(present, uncounted));
    placement.counts.push((counts = next));
    placement.lost.push(lost);
  }
  return placement;
}

const isSettled = (items: Entry[]): boolean => items.every((item) => item.when === ALWAYS && !item.spread);

/** An item that stands behind a spread that cannot be seen. */
export function unseenItem(items: Entry[]): Value {
  const hidden = items.find((item) => item.spread)?.value;
  const source = hidden && optionsOf(hidden).find(({ value }) => isOpaque(value))?.value;
  if (!source || !isOpaque(source)) return unknown('the array cannot be seen whole');
  return {
    ...unknown(reasonOf(source), source.origin, `an item of ${source.identity.name}`),
    host: source.kind === 'unknown' ? source.host : undefined,
  };
}

export function itemAt(m: Machine, items: Entry[], index: number): Value {
  if (isSettled(items.slice(0, index + 1))) {
    m.steps += index >> 6;
    return items[index] ? valueOf(items[index]) : UNDEFINED;
  }
  const { counts, lost } = placementOf(m, items);
  const options: Option<Value>[] = items.flatMap((item, at) =>
    item.spread ? [] : [{ value: valueOf(item), when: and(counts[at]?.get(index) ?? NEVER, m.decide(item.when)) }],
  );
  const missing = unless(ALWAYS, any(options.map(({ when }) => when)));
  const hidden = and(missing, lost.at(-1) ?? NEVER);
  options.push({ value: UNDEFINED, when: unless(missing, hidden) });
  if (hidden !== NEVER) options.push({ value: unseenItem(items), when: hidden });
  return narrow(choose(options), m.when);
}

/** The arguments that spread items make. A few unknown ones stand for items that cannot be seen. */
export function argumentsOf(m: Machine, items: Entry[]): Value[] {
  if (isSettled(items)) return items.map(valueOf);
  const count = items.length + (items.some((item) => item.spread) ? 3 : 0);
  return Array.from({ length: count }, (_, index) => itemAt(m, items, index));
}

/** The index of the item at `at`; with `items.length`, the array's length. */
export function indexAt({ counts, lost }: Placement, at: number): Value {
  const known = [...(counts[at] ?? [])].map(([count, when]) => ({ value: primitive(count), when }));
  if (lost[at] === NEVER) return choose(known);
  return choose([
    ...known,
    { value: unknown('the array cannot be seen whole', undefined, 'its length'), when: lost[at] ?? NEVER },
  ]);
}

export function lengthOf(m: Machine, items: Entry[]): Value {
  m.steps += items.length >> 6;
  return isSettled(items) ? primitive(items.length) : indexAt(placementOf(m, items), items.length);
}

export function whenCount(counts: Counts | undefined, accept: (count: number) => boolean): Guard {
  return any([...(counts ?? [])].flatMap(([count, when]) => (accept(count) ? [when] : [])));
}

/** The items, there only where `when` holds too. */
export function itemsUnder(items: Entry[], when: Guard): Entry[] {
  if (when === ALWAYS) return items;
  return items.map((item) => ({ ...item, when: and(item.when, when) })).filter((item) => item.when !== NEVER);
}

const isSameItem = (a: Entry, b: Entry): boolean =>
  a.value === b.value && a.site === b.site && a.doubt === b.doubt && a.spread === b.spread && a.isHole === b.isHole;

/**
 * The items of each list in turn, each list under its condition. Lists that exclude one another share their
 * common start, or `if (a) list = [...list, x]` would double the items each time.
 */
export function joinLists(lists: Option<Entry[]>[]): Entry[] {
  const joined: Entry[] = [];
  let start = 0;
  let covered = NEVER;
  for (const { value, when } of lists) {
    if (overlaps(covered, when)) [start, covered] = [joined.length, NEVER];
    covered = or(covered, when);
    let at = start;
    for (const item of itemsUnder(value, when)) {
      while (at < joined.length && !isSameItem(joined[at] as Entry, item)) at += 1;
      joined[at] = { ...item, when: or(joined[at]?.when ?? NEVER, item.when) };
      at += 1;
    }
  }
  return joined;
}

export function setItems(array: ArrayValue, items: Entry[]): void {
  if (items.length > LIMITS.arrayLength) throw new LimitExceeded('the array is too long');
  noteChange(array);
  array.items = items;
}

/** `splice` on the current branch, for a start that is not negative. Undefined when unseen items hide the place. */
export function splice(
  m: Machine,
  array: ArrayValue,
  start: number,
  count: number,
  added: Entry[],
): Entry[] | undefined {
  const { counts, lost } = placementOf(m, array.items);
  const reaches = (at: number): boolean =>
    Boolean(array.items[at]?.spread || array.items[at]?.again) &&
    whenCount(counts[at], (n) => n < start + count) !== NEVER;
  if (lost.at(-1) !== NEVER && array.items.some((_, at) => reaches(at))) return undefined;
  const here = relativeTo(array, m.when);
  const items: Entry[] = [];
  const removed: Entry[] = [];
  array.items.forEach((item, at) => {
    const present = m.decide(item.when);
    const goes = whenCount(counts[at], (n) => n >= start && n < start + count);
    items.push(...itemsUnder(added, and(here, and(counts[at]?.get(start) ?? NEVER, present))));
    items.push(...itemsUnder([item], unless(ALWAYS, and(here, goes))));
    removed.push(...itemsUnder([item], goes));
  });
  setItems(array, [
    ...items,
    ...itemsUnder(
      added,
      and(
        here,
        whenCount(counts.at(-1), (n) => n <= start),
      ),
    ),
  ]);
  return removed;
}

/** The items from a position on, when earlier ones may be there on some branches only. */
export function itemsFrom(m: Machine, items: Entry[], start: number): Entry[] {
  if (isSettled(items.slice(0, start))) return items.slice(start);
  const { counts, lost } = placementOf(m, items);
  return items.flatMap((item, at) => {
    const isLater = whenCount(counts[at], (count) => count >= start);
    if (item.spread) return item;
    // Behind items that cannot be seen, it may be among the first or not.
    const hidden = and(lost[at] ?? NEVER, newFact('branch', 'unseen items come before it'));
    return itemsUnder([item], or(isLater, hidden));
  });
}

/** Like `itemsOf`, for the places where the language throws at what is not iterable. */
export function iterate(m: Machine, iterable: Value, at?: Origin): Entry[] {
  if (iterable.kind === 'array') return iterable.items;
  m.each(narrow(iterable, m.when), (form) => {
    if (isOpaque(form) || (form.kind === 'object' && form.rest)) m.mayThrow('going through a list');
    else if (form.kind === 'primitive' ? typeof form.value !== 'string' : form.kind !== 'array' && !hasItems(form))
      m.fail(at);
  });
  return itemsOf(m, iterable);
}

/** An iterator method has a computed name, which leaves its holder with keys that cannot be seen. */
const hasItems = (value: Definite | undefined): boolean =>
  value?.kind === 'object' && (value.model !== undefined || value.rest !== undefined || hasItems(value.prototype));

/** What spreading or looping over a value gives. */
export function itemsOf(m: Machine, iterable: Value): Entry[] {
  const lists = optionsOf(narrow(iterable, m.when)).map(({ value, when }) => ({
    value: itemsOfForm(value),
    when: m.decide(when),
  }));
  const [only] = lists;
  return only && lists.length === 1 ? itemsUnder(only.value, only.when) : joinLists(lists);
}

function itemsOfForm(value: Definite): Entry[] {
  if (value.kind === 'array') return value.items;
  if (value.kind === 'object' && value.model?.items) return value.model.items();
  if (value.kind === 'primitive') {
    if (typeof value.value !== 'string') return [];
    if (value.value.length > LIMITS.arrayLength) throw new LimitExceeded('the array is too long');
    return [...value.value].map((character) => itemOf(primitive(character)));
  }
  return [{ ...itemOf(isOpaque(value) ? value : unknown('it is not an array', value.origin)), spread: true }];
}
