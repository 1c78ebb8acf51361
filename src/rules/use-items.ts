// The loaders of one rule, in whichever form they are written.
import type { Origin } from '../source/source-file.js';
import { optionsOf, truthiness, whenValue } from '../values/choice.js';
import { arraysIn, entriesOf, has, presence, read, valueOf } from '../values/entries.js';
import { ALWAYS, and, asWritten, type Guard, guardOf, NEVER, unless } from '../values/guard.js';
import {
  type ArrayValue,
  type Definite,
  type Entry,
  type External,
  isOpaque,
  itemOf,
  type ObjectValue,
  reasonOf,
  UNDEFINED,
  type Value,
} from '../values/value.js';
import { doubt } from './conditions.js';
import { type LoaderName, loaderNameOf } from './loader-name.js';
import type { Rule } from './rule-tree.js';

export const USE_KEYS = ['use', 'loader', 'loaders'];

export interface UseItem {
  rule: Rule;
  /** Missing when the loader cannot be known. */
  name?: LoaderName;
  /** When the rule has this loader. */
  when: Guard;
  /** The rule's `use`, `loader` or `loaders` property. */
  property: Entry;
  /** The item of `list` that holds it, else the property that does. */
  entry: Entry;
  list?: ArrayValue;
  /** What names the loader: a string, which may be a whole `!` chain, or `Plugin.loader`. */
  loader: Definite;
  /** The object whose `loader` key this is and which holds its options: a `{ loader }` item, or the rule itself. */
  holder?: ObjectValue;
  /** Its text after `?`, where `HOLE` stands for each piece that cannot be known. */
  query?: string;
  /** Its place in a `!` chain. */
  link?: { index: number; count: number };
  /** The `ExtractTextPlugin.extract()` call that it is an argument of. */
  extracted?: { call: External; role: 'plugin' | 'fallback' | 'use' };
}

/** Stands for a piece of a string that cannot be known. */
export const HOLE = '\u0000';

type Place = Pick<UseItem, 'rule' | 'when' | 'property' | 'entry' | 'list' | 'holder' | 'extracted'> & {
  /** The argument for `use` functions. */
  info?: Value;
  depth: number;
  budget: { items: number };
};

const MAX_DEPTH = 16;
const MAX_ITEMS = 1_000;

/** In written order. Without `info`, a `use` function gives one item with no name. */
export function useItemsOf(rule: Rule, info?: Value): UseItem[] {
  return USE_KEYS.flatMap((key) =>
    entriesOf(rule.value, key).flatMap((property) => {
      const holder = key === 'use' ? undefined : rule.value;
      return expand(valueOf(property), {
        rule,
        when: property.when,
        property,
        entry: property,
        list: undefined,
        holder,
        extracted: undefined,
        info,
        depth: 0,
        budget: { items: MAX_ITEMS },
      });
    }),
  );
}

/** The use items that stand in the source. */
export function writtenUseItems(rule: Rule): UseItem[] {
  return useItemsOf(rule).filter(({ when }) => asWritten(when) !== NEVER);
}

/** The `options` or `query` property of a use item, on each branch. */
export function optionEntriesOf({ holder }: UseItem): Entry[] {
  return holder ? [...entriesOf(holder, 'options'), ...entriesOf(holder, 'query')] : [];
}

/** The host's name, for an item that stands for the loaders which a host has given the rule. */
export const hostOfLoaders = ({ entry, loader }: UseItem): string | undefined =>
  entry.spread && loader.kind === 'unknown' ? loader.host : undefined;

/** Where to report something about a loader. */
export function originOfUse(item: UseItem): Origin | undefined {
  return item.loader.origin ?? item.entry.site ?? item.rule.value.origin;
}

/** Why an item may not be the one loader that it seems to be. */
export function doubtAbout(
  { name, loader, link, query, property, rule, extracted }: UseItem,
  major: number,
): string | undefined {
  if (!name) {
    const why = isOpaque(loader) ? reasonOf(loader) : 'it is neither a string nor an object';
    return `a loader of ${rule.path} cannot be known: ${why}`;
  }
  const changed = extracted?.call.identity.changed;
  if (changed) return `the result of extract() may have been changed: ${changed}`;
  const isSplit = extracted !== undefined || major === 1 || (property.key !== 'use' && !isInList(property));
  if (link && !isSplit) return `webpack ${major} does not split a \`!\` chain where ${rule.path} has one`;
  // An unknown piece is taken for an option's value after `=` and inside JSON. Anywhere else it may bring a `!`.
  const pieces = (loader.kind === 'unknown' && loader.pieces) || [];
  const isJson = query === HOLE ? pieces.every(isJsonOrText) : query?.startsWith('{') && query.endsWith('}');
  const mayChain =
    isSplit &&
    !isJson &&
    query
      ?.split(HOLE)
      .slice(0, -1)
      .some((before) => !/=[^&,]*$/.test(before));
  return mayChain ? `a piece of the query of ${name.request} cannot be known, and may name more loaders` : undefined;
}

const isJsonOrText = (piece: string | Definite): boolean =>
  typeof piece === 'string' ||
  (piece.kind === 'unknown' ? piece.isJson === true : piece.kind === 'external' && isPluginLoader(piece));

const isInList = (property: Entry): boolean => arraysIn(property.value).length > 0;

function expand(values: Value, from: Place): UseItem[] {
  return optionsOf(values, from.when).flatMap(({ value, when }): UseItem[] => {
    const place = { ...from, when, depth: from.depth + 1 };
    if (place.depth > MAX_DEPTH || --place.budget.items < 0) return [itemAt(place, value)];
    if (value.kind === 'array') {
      return value.items.flatMap((entry) =>
        expand(valueOf(entry), { ...place, when: and(when, entry.when), entry, list: value, holder: undefined }),
      );
    }
    if (value.kind === 'object') {
      const applies = has(value, 'sourceTest') ? and(when, doubt("it depends on the file's text")) : when;
      return expand(read(value, 'loader'), { ...place, when: applies, holder: value });
    }
    if (value.kind === 'function' && place.info)
      return expand(value.invoke([place.info]), { ...place, info: undefined });
    if (value.kind === 'external' && isExtractCall(value)) return expandExtract(value, place);
    if (value.kind === 'external' && isPluginLoader(value)) {
      return [{ ...itemAt(place, value), name: { request: value.package, package: value.package } }];
    }
    if (and(when, truthiness(value)) === NEVER) return [];
    const text = textWithHoles(value);
    return text === undefined ? [itemAt(place, value)] : links(text, value, place);
  });
}

/** `MiniCssExtractPlugin.loader`, and not the `loader` key of any package, which could name anything. */
function isPluginLoader(value: External): boolean {
  if (value.path.at(-1) !== 'loader') return false;
  return /plugin|extract|loader/i.test([value.package, ...value.path.slice(0, -1)].join());
}

function itemAt({ rule, when, property, entry, list, holder, extracted }: Place, loader: Definite): UseItem {
  // Every key is there from the start, since adding one after a spread is slow in Node 20.
  return {
    rule,
    when,
    property,
    entry,
    list,
    holder,
    extracted,
    loader,
    name: undefined,
    query: undefined,
    link: undefined,
  };
}

/** A string with `HOLE` for each piece that cannot be known. */
export function textWithHoles(value: Definite): string | undefined {
  if (value.kind === 'primitive') return typeof value.value === 'string' ? value.value : undefined;
  if (value.kind !== 'unknown') return undefined;
  return value.pieces?.map(pieceText).join('');
}

function pieceText(piece: string | Definite): string {
  if (typeof piece === 'string') return piece;
  return piece.kind === 'external' && isPluginLoader(piece) ? piece.package : HOLE;
}

function links(text: string, loader: Definite, place: Place): UseItem[] {
  const parts = text.split('!').filter(Boolean);
  const suffixed = place.rule.listKey.toLowerCase().endsWith('loaders');
  const holes = ((loader.kind === 'unknown' && loader.pieces) || []).filter((piece) => pieceText(piece) === HOLE);
  return parts.flatMap((part, index) => {
    const [hole] = holes.splice(0, part.split(HOLE).length - 1);
    if (part === HOLE && typeof hole === 'object' && hole.kind === 'external' && isExtractCall(hole))
      return expandExtract(hole, place);
    const [, request = '', query] = /^([^?]*)(?:\?([^]*))?$/.exec(part) ?? [];
    const name = request.includes(HOLE) ? undefined : loaderNameOf(request.trim(), suffixed);
    return {
      ...itemAt(place, loader),
      name,
      query,
      link: parts.length > 1 ? { index, count: parts.length } : undefined,
    };
  });
}

/** Whether it is extract-text-webpack-plugin's `extract(…)`. */
export function isExtractCall(value: External): boolean {
  return value.package.includes('extract-text') && value.call?.callee.path.at(-1) === 'extract';
}

function expandExtract(call: External, from: Place): UseItem[] {
  const [firsts = UNDEFINED, second] = call.call?.args ?? [];
  const argument = (value: Value, index: number): Entry => {
    const { origin } = call;
    const node = origin?.node.type === 'CallExpression' ? origin.node.arguments[index] : undefined;
    return { ...itemOf(value), site: origin && node && { file: origin.file, node, kind: 'element' } };
  };
  const plugin: UseItem = {
    ...itemAt({ ...from, extracted: { call, role: 'plugin' } }, call),
    name: { request: call.package, package: call.package },
  };
  const part = (role: 'fallback' | 'use', entry: Entry, when = ALWAYS): UseItem[] => {
    const place = { ...from, when: and(and(from.when, when), entry.when), entry, list: undefined, holder: undefined };
    return expand(valueOf(entry), { ...place, extracted: { call, role } });
  };
  const isLoaders = (value: Definite): boolean =>
    value.kind === 'array' || isOpaque(value) || textWithHoles(value) !== undefined;
  const hasFallback = whenValue(second ?? UNDEFINED, (value) => guardOf(isLoaders(value)));
  const parts = optionsOf(firsts).flatMap(({ value: first, when }) => {
    if (first.kind !== 'object' || has(first, 'options') || has(first, 'query')) {
      const seconds = second && hasFallback !== NEVER ? part('use', argument(second, 1), and(when, hasFallback)) : [];
      return [
        ...part('fallback', argument(first, 0), and(when, hasFallback)),
        ...seconds,
        ...part('use', argument(first, 0), unless(when, hasFallback)),
      ];
    }
    const named = (role: 'fallback' | 'use', older: string): UseItem[] => [
      ...entriesOf(first, role).flatMap((entry) => part(role, entry, when)),
      ...entriesOf(first, older).flatMap((entry) => part(role, entry, unless(when, presence(first, role)))),
    ];
    const unseen = first.rest ? part('use', itemOf(first.rest.value), and(when, first.rest.when)) : [];
    return [...named('fallback', 'fallbackLoader'), ...named('use', 'loader'), ...unseen];
  });
  return [plugin, ...parts];
}
