// `mergeWithRules`: each older item takes what the table names from the newer items that match it.
import type { Origin } from '../../../source/source-file.js';
import { narrow, optionsOf } from '../../../values/choice.js';
import { entriesOf, presence, put, read, write } from '../../../values/entries.js';
import { all, ALWAYS, and, any, type Guard, NEVER, not, or, unless } from '../../../values/guard.js';
import {
  type ArrayValue,
  type Definite,
  type Entry,
  itemOf,
  type ObjectValue,
  UNDEFINED,
  type Value,
} from '../../../values/value.js';
import type { Machine } from '../../machine.js';
import { strictlyEqual } from '../../operators.js';
import { itemsUnder } from '../../positions.js';
import { concatArrays, mergeAll } from '../merge.js';
import { asText, Comparer, type Fingerprint, isRecord } from './compare.js';
import type { Strategies } from './smart.js';

type Item = Entry & { value: Definite };

export function mergeByRules(m: Machine, a: ArrayValue, b: ArrayValue, table: Strategies, at?: Origin): Value {
  const comparer = new Comparer(m);
  const merged = mergeLists(comparer, a.items, b.items, table, at);
  const parts = [a, b].map((value) => ({ value, when: ALWAYS }));
  return comparer.finish({ ...m.array(merged, at), parts }, at);
}

/** Lists are the same in any order, and one with a single item is the same as that item. */
const condition: Fingerprint = (data) => {
  const leaves = (inner: unknown, key: string): string[] =>
    isRecord(inner)
      ? Object.entries(inner).flatMap(([name, part]) =>
          leaves(part, Array.isArray(inner) ? `${key}[]` : `${key}.${name}`),
        )
      : [`${key}=${asText(inner)}`];
  if (!data) return `no ${String(data)}`;
  const isSimple = !isRecord(data) || (Array.isArray(data) && data.length === 1 && !isRecord(data[0]));
  return isSimple ? asText(data) : leaves(data, '').sort().join('\n');
};

function mergeLists(comparer: Comparer, a: Entry[], b: Entry[], table: Strategies, at?: Origin): Entry[] {
  const { m } = comparer;
  const keys = Object.keys(table).filter((key) => table[key] === 'match');
  const field = ({ value }: Item, key: string): Value => (value.kind === 'object' ? read(value, key) : UNDEFINED);
  const newer = comparer.forms(b);
  const taken = new Map<Item, Guard>();
  const merged = comparer.forms(a).map((older) => {
    m.spend(newer.length);
    const matches = newer.flatMap((item) => {
      if (older.spread || item.spread) return [];
      const same = keys.map((key) => comparer.same(field(older, key), field(item, key), condition));
      const when = m.decide(all([older.when, item.when, ...same]));
      taken.set(item, or(taken.get(item) ?? NEVER, when));
      return when === NEVER ? [] : [{ ...item, when }];
    });
    const { value } = older;
    if (value.kind !== 'object') return older;
    return { ...older, value: m.only(older.when, () => mergeItem(comparer, value, matches, table, at)) };
  });
  return [...merged, ...newer.flatMap((item) => itemsUnder([item], not(taken.get(item) ?? NEVER)))];
}

function mergeItem(comparer: Comparer, older: ObjectValue, matches: Item[], table: Strategies, at?: Origin): Value {
  const { m } = comparer;
  const result: ObjectValue = { ...older, entries: new Map(older.entries), born: m.when };
  const isMatched = any(Object.keys(table).map((key) => (table[key] === 'match' ? presence(older, key) : NEVER)));
  let later = NEVER;
  for (const { value: last, when } of matches.toReversed()) {
    m.only(unless(when, later), () => {
      for (const [key, strategy] of Object.entries(table)) {
        if (strategy === 'replace') replaceKey(m, result, last, key, isMatched);
        else if (strategy !== 'match' && typeof strategy === 'string')
          joinKey(comparer, result, last, key, strategy, at);
      }
    });
    later = or(later, when);
  }
  for (const entry of entriesOf(older)) {
    const inner = table[entry.key];
    if (typeof inner === 'string') continue;
    const added = matches.flatMap(({ value, when }) =>
      optionsOf(value.kind === 'object' ? read(value, entry.key) : UNDEFINED, when).flatMap((option) =>
        option.value.kind === 'array' ? itemsUnder(option.value.items, option.when) : [],
      ),
    );
    m.only(entry.when, () =>
      m.each(entry.value, (list) => {
        if (list.kind !== 'array') return;
        const items = inner
          ? mergeLists(comparer, list.items, added, inner as Strategies, at)
          : [...list.items, ...added];
        put(result, { ...entry, value: { ...list, items, born: m.when }, when: m.when });
      }),
    );
  }
  return result;
}

/** A key that the older item lacks is taken over only where it has a value. */
function replaceKey(m: Machine, result: ObjectValue, last: Definite, key: string, isMatched: Guard): void {
  const had = presence(result, key);
  const newer = last.kind === 'object' ? entriesOf(last, key) : [];
  const missing = and(had, not(any(newer.map(({ when }) => when))));
  if (missing !== NEVER) write(result, key, UNDEFINED, and(m.when, missing));
  for (const entry of newer) {
    const applies = or(had, unless(isMatched, strictlyEqual(entry.value, UNDEFINED)));
    put(result, { ...entry, when: all([m.when, entry.when, applies]) });
  }
}

function joinKey(
  comparer: Comparer,
  result: ObjectValue,
  last: Definite,
  key: string,
  strategy: string,
  at?: Origin,
): void {
  const { m } = comparer;
  const join = (a: Definite, b: Definite): Value => {
    if (strategy === 'merge' && a.kind === 'object' && b.kind === 'object')
      return mergeAll(m, [itemOf(a), itemOf(b)], { at, major: 5 });
    if (strategy !== 'merge' && a.kind === 'array' && b.kind === 'array')
      return strategy === 'prepend' ? concatArrays(m, b, a, at) : concatArrays(m, a, b, at);
    comparer.giveUp();
    return a;
  };
  const newer = last.kind === 'object' ? read(last, key) : UNDEFINED;
  for (const entry of entriesOf(result, key)) {
    m.only(entry.when, () => {
      const value = m.each(entry.value, (a) => m.each(narrow(newer, m.when), (b) => join(a, b)));
      put(result, { ...entry, value, when: m.when });
    });
  }
}
