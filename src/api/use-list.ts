// A rule's loaders as a list, in whichever form they are written.
import { USE_KEYS } from '../rules/use-items.js';
import { type Data, draftPartOf, formsIn, isList, isObject, search } from './data.js';

export interface PlacedUse {
  item: unknown;
  rule: Data;
  key: string;
  /** Missing when the item is not written in a list. */
  list?: unknown[];
  index: number;
  /** Set when only this arm of a draft's choice holds the item. */
  arm?: unknown;
}

const linksOf = (use: unknown): unknown[] => (typeof use === 'string' ? use.split('!').filter(Boolean) : [use]);

export const usesOf = (rule: Data, keys = USE_KEYS): PlacedUse[] =>
  search(() => keys.flatMap((key) => usesAt(rule, key)));

function usesAt(rule: Data, key: string): PlacedUse[] {
  const use = rule[key];
  const forms = formsIn(use);
  if (!forms.some((form) => isList(form) || draftPartOf(form)?.wrapped?.())) {
    return use ? linksOf(use).map((item, index) => ({ item, rule, key, index })) : [];
  }
  return forms.flatMap((form): PlacedUse[] => {
    if (isList(form))
      return form.flatMap((item, index) => inExtractCall(item) ?? [{ item, rule, key, list: form, index }]);
    return (
      inExtractCall(form) ?? (form ? linksOf(form) : []).map((item, index) => ({ item, rule, key, index, arm: form }))
    );
  });
}

/** Live, `ExtractTextPlugin.extract()` gives a list. In a draft its loaders are still its arguments. */
function inExtractCall(use: unknown): PlacedUse[] | undefined {
  const args = draftPartOf(use)?.wrapped?.();
  if (!args) return undefined;
  if (isObject(args[0]) && !args[0].options) return usesOf(args[0], ['fallback', 'fallbackLoader', ...USE_KEYS]);
  return usesOf(args as unknown as Data, ['0', '1']);
}

const holdsOptions = (key: string): boolean => key === 'loader' || key === 'loaders';

/** What a rule that has no list of loaders would have in one. */
export function asUseList(rule: Data, key: string): unknown[] {
  const options = holdsOptions(key) ? (rule.options ?? rule.query) : undefined;
  return options === undefined ? linksOf(rule[key] || '') : [{ loader: rule[key], options }];
}

/** Replaces `loader` with its options, a `!` chain or a single `use` item by a list. */
export function widenUse(rule: Data, key: string, items: unknown[]): void {
  const target = key === 'loader' ? 'use' : key;
  if (holdsOptions(key)) for (const old of ['loader', 'options', 'query']) delete rule[old];
  if (items.length > 0) rule[target] = items;
  else delete rule[target];
}

/** Changes the list that holds a use item. A rule that has no list gets one only if something changes. */
export function changeUses({ rule, key, list, arm }: PlacedUse, change: (list: unknown[]) => void): void {
  if (list) return change(list);
  const before = arm ? linksOf(arm) : asUseList(rule, key);
  const items = [...before];
  change(items);
  if (items.length === before.length && items.every((item, at) => item === before[at])) return;
  if (arm) rule[key] = draftPartOf(rule[key])?.replacing?.(arm, [items]);
  else widenUse(rule, key, items);
}
