// webpack-merge 4's `smart`: a rule is folded into the first earlier one that has the same conditions.
import type { Origin } from '../../../source/source-file.js';
import { narrow, truthiness } from '../../../values/choice.js';
import { entriesOf, erase, put, read } from '../../../values/entries.js';
import { all, ALWAYS, and, any, type Guard, NEVER, not, or, unless } from '../../../values/guard.js';
import { type ArrayValue, type Entry, type ObjectValue, type Value } from '../../../values/value.js';
import type { Machine } from '../../machine.js';
import { itemsUnder } from '../../positions.js';
import { asText, Comparer, type Fingerprint, isRecord } from './compare.js';
import { uniteLoaders } from './smart-loaders.js';

/** By dotted key for `strategy`; nested for `mergeWithRules`. */
export type Strategies = Record<string, unknown>;

interface Union {
  comparer: Comparer;
  /** The dotted key of the list of rules. */
  key: string;
  table: Strategies;
  at?: Origin;
}

export function uniteRuleLists(
  m: Machine,
  a: ArrayValue,
  b: ArrayValue,
  key: string,
  table: Strategies,
  at?: Origin,
): Value {
  const union = { comparer: new Comparer(m), key, table, at };
  const parts = [a, b].map((value) => ({ value, when: ALWAYS }));
  const items = table[key] === 'prepend' ? prepended(union, a.items, b.items) : united(union, [...a.items, ...b.items]);
  return union.comparer.finish({ ...m.array(items, at), parts }, at);
}

function united(union: Union, items: Entry[]): Entry[] {
  const kept: Entry[] = [];
  for (const item of union.comparer.forms(items)) kept.push(...withoutFolded(union, item, kept));
  return kept;
}

function prepended(union: Union, older: Entry[], newer: Entry[]): Entry[] {
  const kept = union.comparer.forms(older);
  return [...union.comparer.forms(newer).flatMap((item) => withoutFolded(union, item, kept)), ...kept];
}

/** Folds an item into the first of `earlier` that takes it, and gives it back for the branches where none does. */
function withoutFolded(union: Union, item: Entry, earlier: Entry[]): Entry[] {
  const { m } = union.comparer;
  m.spend(earlier.length);
  let left = item.when;
  for (const { value: older, when } of earlier) {
    const newer = item.value;
    if (older.kind !== 'object' || newer.kind !== 'object' || m.decide(and(left, when)) === NEVER) continue;
    const folds = m.decide(all([left, when, takes(union.comparer, older, newer)]));
    m.only(folds, () => fold(union, older, newer));
    left = unless(left, folds);
  }
  return itemsUnder([item], left);
}

const sets = (rule: ObjectValue, ...keys: string[]): Guard => any(keys.map((key) => truthiness(read(rule, key))));

/** Deep equality, with the order of a list at the top left out. */
const unordered: Fingerprint = (data) => {
  const print = (inner: unknown): string =>
    isRecord(inner)
      ? `{${Object.entries(inner)
          .map(([key, part]) => `${key}:${print(part)}`)
          .sort()
          .join()}}`
      : `${typeof inner} ${asText(inner)}`;
  return print(Array.isArray(data) ? data.toSorted((x, y) => (asText(x) < asText(y) ? -1 : 1)) : data);
};

function takes(comparer: Comparer, older: ObjectValue, newer: ObjectValue): Guard {
  let result = ALWAYS;
  const needs = (when: Guard, key: string, fingerprint: Fingerprint): void => {
    if (and(result, when) === NEVER) return;
    result = and(result, or(not(when), comparer.same(read(older, key), read(newer, key), fingerprint)));
  };
  needs(ALWAYS, 'test', asText);
  needs(or(sets(older, 'enforce'), sets(newer, 'enforce')), 'enforce', asText);
  for (const key of ['include', 'exclude']) needs(sets(newer, key), key, unordered);
  needs(not(sets(older, 'test', 'include', 'exclude')), 'loader', (data) => asText(data).split('?')[0] ?? '');
  return unless(result, unless(sets(older, 'include', 'exclude'), sets(newer, 'include', 'exclude')));
}

function fold(union: Union, older: ObjectValue, newer: ObjectValue): void {
  const { m } = union.comparer;
  const take = (key: string): void => {
    for (const entry of entriesOf(newer, key)) put(older, { ...entry, when: and(entry.when, m.when) });
  };
  const drop = (...keys: string[]): void => keys.forEach((key) => erase(older, key, m.when));
  const ifSet = (key: string): Value => m.only(sets(newer, key), () => take(key));
  const bothNest = and(sets(older, 'oneOf'), sets(newer, 'oneOf'));
  const cases: [Guard, () => void][] = [
    [bothNest, () => foldOneOf(union, older, newer)],
    [
      sets(newer, 'loader'),
      () => {
        drop('use', 'loaders', 'oneOf');
        take('loader');
        ifSet('options');
        m.only(not(sets(newer, 'options')), () => ifSet('query'));
      },
    ],
    [sets(newer, 'oneOf'), () => (drop('use', 'loaders', 'loader'), take('oneOf'))],
    [
      and(sets(older, 'use', 'loaders', 'loader'), sets(newer, 'use', 'loaders')),
      () => uniteLoaders(union.comparer, older, newer, (key) => union.table[`${union.key}.${key}`], union.at),
    ],
  ];
  let left = ALWAYS;
  for (const [when, run] of cases) {
    m.only(m.decide(and(left, when)), run);
    left = unless(left, when);
  }
  m.only(not(bothNest), () => ['include', 'exclude'].forEach(ifSet));
}

function foldOneOf(union: Union, older: ObjectValue, newer: ObjectValue): void {
  const { m } = union.comparer;
  const [entry] = entriesOf(older, 'oneOf');
  const value = m.each(narrow(read(older, 'oneOf'), m.when), (a) =>
    m.each(narrow(read(newer, 'oneOf'), m.when), (b) => {
      if (a.kind !== 'array' || b.kind !== 'array') return (union.comparer.giveUp(), a);
      const parts = [a, b].map((list) => ({ value: list, when: ALWAYS }));
      return { ...m.array(united({ ...union, table: {} }, [...a.items, ...b.items]), union.at), parts };
    }),
  );
  put(older, { ...entry, key: 'oneOf', value, when: m.when });
}
