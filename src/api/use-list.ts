// A rule's loaders as a list, in whichever form they are written.
import { USE_KEYS } from '../rules/use-items.js';
import { type Data, formsIn, isList } from './data.js';

export interface PlacedUse {
  item: unknown;
  rule: Data;
  key: string;
  /** Missing when the item is not written in a list. */
  list?: unknown[];
  index: number;
}

const linksOf = (use: unknown): unknown[] => (typeof use === 'string' ? use.split('!').filter(Boolean) : [use]);

export function usesOf(rule: Data): PlacedUse[] {
  return USE_KEYS.flatMap((key) => {
    const use = rule[key];
    const lists = formsIn(use).filter(isList);
    if (lists.length === 0) return use ? linksOf(use).map((item, index) => ({ item, rule, key, index })) : [];
    return lists.flatMap((list) => list.map((item, index) => ({ item, rule, key, list, index })));
  });
}

/** What a rule that has no list of loaders would have in one. */
export function asUseList(rule: Data, key: string): unknown[] {
  const options = key === 'use' ? undefined : (rule.options ?? rule.query);
  return options === undefined ? linksOf(rule[key] || '') : [{ loader: rule[key], options }];
}

/** Replaces `loader` with its options, a `!` chain or a single `use` item by a list. */
export function widenUse(rule: Data, key: string, items: unknown[]): void {
  const target = key === 'loader' ? 'use' : key;
  if (key !== 'use') for (const old of ['loader', 'options', 'query']) delete rule[old];
  if (items.length > 0) rule[target] = items;
  else delete rule[target];
}

/** Changes the list that holds a use item. A rule that has no list gets one only if something changes. */
export function changeUses({ rule, key, list }: PlacedUse, change: (list: unknown[]) => void): void {
  if (list) return change(list);
  const before = asUseList(rule, key);
  const items = [...before];
  change(items);
  if (items.length !== before.length || items.some((item, at) => item !== before[at])) widenUse(rule, key, items);
}
