// Code that serves several loaders or plugins, such as `(test, loader) => ({ test, loader })` or one `options` object.
// A change that suits one of them would silently break the others.
import type { Node } from '@babel/types';
import type { Operation } from '../edit/operations.js';
import { isOnRule } from '../edit/use-edits.js';
import { optionEntriesOf, type UseItem } from '../rules/use-items.js';
import type { Origin } from '../source/source-file.js';
import { encloses, parentOf } from '../source/syntax.js';
import { entriesOf, objectsIn } from '../values/entries.js';
import type { External, ObjectValue } from '../values/value.js';
import type { View } from './context.js';

export interface SharedCode extends Origin {
  /** What it writes for each of them. */
  part: 'rule' | 'item' | 'options' | 'plugin';
  /** Whether a change inside the node counts too, and not only one to the node itself. */
  isWhole: boolean;
  /** Empty for plugins. */
  items: UseItem[];
}

/** Configs choose between these by mode, and give them the same options. */
const STYLE_SINKS = /^((vue-)?style-loader|mini-css-extract-plugin|extract-text-webpack-plugin)$/;

function kindOf({ name }: UseItem): string {
  const text = name?.package ?? name?.request ?? '';
  return STYLE_SINKS.test(text) ? 'style-loader' : text;
}

/** Whether two of the objects that the items belong to have no loader in common. */
function differ(items: UseItem[], ownerOf: (item: UseItem) => unknown): boolean {
  const kinds = new Map<unknown, Set<string>>();
  for (const item of items) kinds.set(ownerOf(item), (kinds.get(ownerOf(item)) ?? new Set<string>()).add(kindOf(item)));
  const sets = [...kinds.values()].map((each) => [...each]);
  return sets.some((one) => sets.some((other) => !one.some((kind) => other.includes(kind))));
}

/** As in `{ loader: isDev ? 'a' : 'b' }`, where the author has chosen options that suit both. Not so `require.resolve(name)`. */
const isOneChoice = (items: UseItem[]): boolean =>
  items.every(({ loader }) => encloses((items[0]?.holder ?? items[0]?.rule.value)?.origin, loader.origin)) &&
  new Set(items.map(({ loader }) => loader.origin?.node)).size > 1;

function literalsOf(object: ObjectValue): (Origin | undefined)[] {
  const holders = entriesOf(object).map(({ site }) => {
    const node = site?.kind === 'property' ? parentOf(site) : undefined;
    return site && node && { file: site.file, node };
  });
  return [object.origin, ...holders].filter((at) => at?.node.type === 'ObjectExpression');
}

function sharedByLoaders(uses: UseItem[]): SharedCode[] {
  const places = new Map<Node, SharedCode>();
  const add = (item: UseItem, part: SharedCode['part'], at: Origin | undefined, isWhole = false): void => {
    if (!at) return;
    const place = places.get(at.node) ?? { file: at.file, node: at.node, part, isWhole, items: [] };
    places.set(at.node, place);
    if (!place.items.includes(item)) place.items.push(item);
  };
  // A chain is changed call by call, and has its own test for calls that are shared.
  for (const item of uses.filter(({ rule }) => !rule.value.chain)) {
    const { rule, holder, property } = item;
    const part = isOnRule(item) ? 'rule' : 'item';
    add(item, 'rule', rule.value.origin);
    add(item, 'rule', property.site);
    if (part === 'item') add(item, part, holder?.origin, true);
    for (const entry of optionEntriesOf(item)) {
      add(item, part, entry.site, true);
      for (const options of objectsIn(entry.value)) {
        for (const literal of literalsOf(options)) add(item, 'options', literal);
        for (const { site } of entriesOf(options)) add(item, 'options', site, true);
      }
    }
  }
  // One object may be a use item in one rule, and be spread into another.
  const spread = uses.flatMap((item): SharedCode[] => {
    const { site } = item.property;
    const literal = isOnRule(item) && site?.kind === 'property' ? parentOf(site) : undefined;
    const place = literal && places.get(literal);
    return site && place?.part === 'item' ? [{ ...site, part: 'rule', isWhole: false, items: [item] }] : [];
  });
  const mixed = [...places.values()].filter(
    ({ part, items }) =>
      items.length > 1 &&
      differ(items, ({ rule, holder }) => (part === 'rule' ? rule.value : holder)) &&
      !isOneChoice(items),
  );
  return [...spread, ...mixed];
}

function sharedByPlugins(calls: External[], uses: UseItem[]): SharedCode[] {
  const loaderOptions = uses.flatMap(optionEntriesOf).flatMap(({ value }) => objectsIn(value));
  const first = new Map(loaderOptions.map(({ origin }) => [origin?.node, 'a loader']));
  return calls.flatMap(({ origin, call, package: name }) => {
    if (origin?.node.type !== 'NewExpression' || !call?.isNew) return [];
    const kind = [name, ...call.callee.path].join('.');
    const options = objectsIn(call.args[0]).flatMap((each) =>
      each.origin?.node.type === 'ObjectExpression' ? each.origin : [],
    );
    return [origin, ...options].flatMap((at): SharedCode[] => {
      if (!first.has(at.node)) first.set(at.node, kind);
      return first.get(at.node) === kind ? [] : [{ ...at, part: 'plugin', isWhole: true, items: [] }];
    });
  });
}

const found = new WeakMap<View['rules'], SharedCode[]>();

/** The shared code that one of the operations would change. */
export function sharedCodeUnder(view: View, operations: Operation[]): SharedCode | undefined {
  let places = found.get(view.rules);
  if (!places) {
    const calls = view.evaluations.flatMap((evaluation) => evaluation.calls.map(({ value }) => value));
    found.set(view.rules, (places = [...sharedByLoaders(view.uses()), ...sharedByPlugins(calls, view.uses())]));
  }
  const isAt = ({ node }: Origin, operation: Operation): boolean =>
    node === operation.node ||
    (node.type === 'ObjectProperty' && node.value === operation.node && operation.kind !== 'insert');
  return places.find((place) => operations.some((each) => (place.isWhole ? encloses(place, each) : isAt(place, each))));
}

/** The code at a place inside a rule or use item, with each loader that it is evaluated for. */
export function codeAround(view: View, at: Origin): SharedCode {
  const inItem = view.uses().filter((item) => !isOnRule(item) && encloses(item.holder?.origin, at));
  const inRule = view.uses().filter(({ rule }) => encloses(rule.value.origin, at));
  const items = (inItem.length > 0 ? inItem : inRule).filter(({ rule }) => !rule.value.chain);
  return { ...at, part: inItem.length > 0 ? 'item' : 'rule', isWhole: false, items };
}
