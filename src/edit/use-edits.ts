// Changes to a rule's loaders, in whichever form they are written.
import path from 'node:path';
import { parsePart, parseQuery } from '../rules/query.js';
import { HOLE, optionEntriesOf, textWithHoles, type UseItem, writtenUseItems } from '../rules/use-items.js';
import type { Origin } from '../source/source-file.js';
import { parentOf, unwrap } from '../source/syntax.js';
import { entriesOf, formsOf, writesAt } from '../values/entries.js';
import { toPlain } from '../values/plain.js';
import { type Entry, isOpaque, reasonOf } from '../values/value.js';
import { code, copyOf, type Fields, isFields, nest, type NewValue } from './code.js';
import type { Editor } from './editor.js';
import { changeText, joinedLinks } from './loader-text.js';
import { armOf, expressionOf, placeOf, refuse, throughParameter, throughTable } from './targets.js';

/** Whether the rule itself holds the loader, as in `{ test, loader, options }`. */
export const isOnRule = (item: UseItem): boolean => item.holder === item.rule.value;

/** The expression that is this use item: its string, its `{ loader }` object, or the variable that stands for one. */
export function itemExpression(item: UseItem): Origin {
  const value = item.holder && !isOnRule(item) ? item.holder : item.loader;
  return armOf(item.entry, value);
}

/** The expression that names the loader. */
export function loaderExpression(item: UseItem): Origin {
  const [entry] = item.holder && !isOnRule(item) ? entriesOf(item.holder, 'loader') : [item.entry];
  return armOf(entry ?? item.entry, item.loader);
}

/** The links of a loader string, with a HOLE for each piece that cannot be known. */
function linksOf(item: UseItem): string[] {
  const text = textWithHoles(item.loader) ?? refuse(loaderExpression(item), 'This loader is not named by a string.');
  return text.split('!').filter(Boolean);
}

/** Whether the whole string stands in one literal, so that it can be taken apart. */
const isOneLiteral = ({ loader: { origin } }: UseItem): boolean =>
  origin?.node.type === 'StringLiteral' ||
  (origin?.node.type === 'TemplateLiteral' && origin.node.expressions.length === 0);

function assertOneLiteral(item: UseItem): void {
  if (!isOneLiteral(item))
    refuse(
      loaderExpression(item),
      'This loader string is put together by code.',
      'Write it as a `use` list first, or make the change by hand.',
    );
}

function writeLinks(edit: Editor, item: UseItem, links: string[]): void {
  const at = loaderExpression(item);
  if (isOneLiteral(item)) return edit.replace(throughParameter(at, item.loader), links.join('!'));
  const maker = unwrap(at.node).type === 'Identifier' ? (item.loader.origin ?? at) : at;
  const old = linksOf(item);
  const elements = joinedLinks(maker);
  const index = item.link?.index ?? 0;
  const node = elements?.length === old.length ? elements[index] : undefined;
  if (!node) return changeText(edit, maker, old.join('!'), links.join('!'));
  const element = { file: maker.file, node };
  const own = links.slice(index, index + 1 + links.length - old.length);
  const [first, second] = own;
  if (first === undefined) edit.remove(element);
  else if (second === undefined) changeText(edit, element, old[index] ?? '', first);
  else if (first === old[index]) edit.insertBeside(element, 'after', second);
  else edit.insertBeside(element, 'before', first);
}

const isWebpack1 = (item: UseItem): boolean => {
  for (let rule: UseItem['rule'] | undefined = item.rule; rule; rule = rule.parent)
    if (/loaders$/i.test(rule.listKey)) return true;
  return false;
};

/** Puts `items` in the place of the use item, or of its link in a `!` chain. */
function spliceUse(
  edit: Editor,
  item: UseItem,
  make: (self: NewValue) => NewValue[],
  asText: (value: NewValue) => string | undefined,
  isName = false,
): void {
  const at = itemExpression(item);
  const links = item.link ? linksOf(item) : undefined;
  const options = isOnRule(item) ? optionEntriesOf(item) : [];
  const self = links
    ? links[item.link?.index ?? 0]
    : options[0]
      ? { loader: copyOf(at), [options[0].key]: copyOf(options[0]) }
      : copyOf(at);
  const items = links ? (links as NewValue[]).toSpliced(item.link?.index ?? 0, 1, ...make(self)) : make(self);
  const texts = items.map(asText);
  if (links && !texts.includes(undefined)) return writeLinks(edit, item, texts as string[]);
  if (links) assertOneLiteral(item);
  if (item.list && parentOf(at)?.type === 'ArrayExpression') {
    for (const value of items.slice(0, -1)) edit.insertBeside(at, 'before', value);
    return edit.replace(at, items.at(-1));
  }
  if (item.list) refuse(at, 'This loader is there on some branches only, so it cannot be split here.');
  edit.replace(at, items.length === 1 ? items[0] : items);
  for (const entry of options) edit.remove(entry, { comments: 'drop' });
  const staysString = items.length === 1 && (texts[0] !== undefined || isName);
  if (item.property.key === 'loader' && !item.extracted && !staysString)
    edit.rename(item.property, isWebpack1(item) ? 'loaders' : 'use');
}

/** `text` is the new item's value when it is a plain string, which can join a `!` chain. */
export interface NewUse {
  value: NewValue;
  text?: string;
  /** It only names a loader, as `require.resolve('x')` does, so it can stand under a `loader` key. */
  isName?: boolean;
}

const textOfUse =
  (added: NewUse) =>
  (value: NewValue): string | undefined =>
    value === added.value ? added.text : typeof value === 'string' ? value : undefined;

function assertOwnItem(item: UseItem): void {
  if (item.extracted?.role === 'plugin')
    refuse(
      placeOf(item.loader),
      'The loader that `extract()` adds is one with the loaders that it is given.',
      'Select one of those instead, or set `use` as a whole.',
    );
}

/** webpack 1 has no `{ loader }` items, so the rule's `query` has to join its loader's name. */
export function insertUseInWebpack1(edit: Editor, item: UseItem, side: 'before' | 'after', added: NewUse): void {
  const [query] = isOnRule(item) ? optionEntriesOf(item) : [];
  if (!query) return insertUse(edit, item, side, added);
  const data = toPlain(query.value);
  const text = JSON.stringify(data, (_, part: unknown) => (part instanceof RegExp ? HOLE : part));
  if (typeof data !== 'object' || text.includes('\\u0000') || text.includes(path.dirname(query.site?.file.path ?? '')))
    refuse(query.site, 'webpack 1 takes a `query` only beside a single loader, and this one is not plain JSON.');
  assertOneLiteral(item);
  const own = `${linksOf(item).join('!')}?${text.replaceAll('!', '\\u0021')}`;
  edit.replace(itemExpression(item), side === 'before' ? [added.value, own] : [own, added.value]);
  edit.rename(item.property, 'loaders');
  edit.remove(query, { comments: 'keep' });
}

/** Adds a loader beside another, in whichever form the rule lists them. */
export function insertUse(edit: Editor, item: UseItem, side: 'before' | 'after', added: NewUse): void {
  assertOwnItem(item);
  if (item.list && !item.link) return edit.insert(item.list, added.value, { [side]: item.entry });
  spliceUse(edit, item, (self) => (side === 'before' ? [added.value, self] : [self, added.value]), textOfUse(added));
}

/** Puts another loader in its place, without its options. */
export function replaceUse(edit: Editor, item: UseItem, added: NewUse): void {
  assertOwnItem(item);
  const named = loaderExpression(item);
  const argument = throughParameter(named, item.loader);
  const isBare = !item.link && optionEntriesOf(item).length === 0;
  if (isBare && argument !== named && added.isName) edit.replace(argument, added.value);
  else if (item.link || isOnRule(item)) spliceUse(edit, item, () => [added.value], textOfUse(added), added.isName);
  else edit.replace(throughParameter(itemExpression(item), item.holder ?? item.loader), added.value);
}

/** Takes a loader out of its rule, in whichever form the rule lists it. */
export function removeUse(edit: Editor, item: UseItem): void {
  assertOwnItem(item);
  if (item.link)
    return spliceUse(
      edit,
      item,
      () => [],
      (value) => String(value),
    );
  const at = itemExpression(item);
  const isOnly =
    writtenUseItems(item.rule).every((other) => other.loader === item.loader) &&
    item.list?.origin?.node === unwrap(expressionOf(item.property).node);
  edit.remove(isOnly && item.list?.items.length === 1 ? item.property : at);
  // Without a loader, webpack 5 rejects these keys.
  if (!isOnly && item.list) return;
  if (formsOf(item.property.value).length === 1) {
    for (const entry of [...(isOnRule(item) ? optionEntriesOf(item) : []), ...entriesOf(item.rule.value, 'enforce')])
      edit.remove(entry);
  }
}

/** With `merges`, the value's keys join those that are at the path. */
function withPath(options: NewValue, [key, ...rest]: string[], value: NewValue, merges = false): NewValue {
  const fields = typeof options === 'object' && options ? (options as Fields) : {};
  if (key === undefined) return merges && isFields(value) ? { ...fields, ...value } : value;
  return { ...fields, [key]: withPath(fields[key], rest, value, merges) };
}

/** A value that can be written in a query, as the data it stands for. */
export interface NewOption {
  value: NewValue;
  data?: unknown;
  /** Where a query is written out as options, the value's keys join the query's. */
  merges?: boolean;
}

export function setOption(
  edit: Editor,
  item: UseItem,
  keys: string[],
  { value, data, merges }: NewOption,
  major = 5,
): void {
  const entries = optionEntriesOf(item);
  const strings = entries.flatMap((entry) =>
    formsOf(entry.value).flatMap((form) =>
      form.kind === 'primitive' && typeof form.value === 'string' ? [{ entry, form }] : [],
    ),
  );
  for (const { entry, form } of strings)
    edit.replace(armOf(entry, form), withPath(optionsOfQuery(item, String(form.value)), keys, value, merges));
  if (strings.length > 0) return;
  if (item.query === undefined && !item.link) {
    if (item.holder) {
      const key = entries[0]?.key ?? (major === 1 ? 'query' : 'options');
      return edit.set(item.holder, [key, ...keys], value, { after: entriesOf(item.holder, 'loader')[0] });
    }
    const at = major > 1 && throughTable(itemExpression(item), item.loader);
    if (at) return edit.replace(at, { loader: copyOf(at), options: nest(keys, value) });
  }
  const query = queryWith(item, keys, data, major);
  if (query !== undefined) return replaceQuery(edit, item, query);
  if (major === 1) refuse(itemExpression(item), 'webpack 1 takes only JSON in the query of a loader in a list.');
  const options = withPath(optionsOfQuery(item, item.query ?? ''), keys, value, merges);
  assertOneLiteral(item);
  const request = linksOf(item)[item.link?.index ?? 0]?.split('?')[0];
  if (item.link || !item.holder)
    return spliceUse(
      edit,
      item,
      () => [{ loader: request, options }],
      () => undefined,
    );
  edit.replace(loaderExpression(item), request);
  edit.set(item.holder, 'options', options, { after: entriesOf(item.holder, 'loader')[0] });
}

function optionsOfQuery(item: UseItem, query: string): Fields {
  const options = query.includes(HOLE) ? undefined : parseQuery(query.replace(/^\?/, ''));
  return (options as Fields | undefined) ?? refuse(itemExpression(item), "The loader's query cannot be read.");
}

/** The query with the option in it, if a query can say that. webpack 5 reads every plain value in one as a string. */
function queryWith(item: UseItem, keys: string[], data: unknown, major: number): string | undefined {
  const { query = '' } = item;
  if (data === undefined) return undefined;
  const isWord = typeof data === 'string' && /^[^!&,%+?]+$/.test(data) && !/^(true|false|null)$/.test(data);
  const [key = ''] = keys;
  // Loaders of that time turn the digits into a number themselves, as does one that is given digits now.
  const takesDigits = major < 4 || query.split(/[&,]/).some((part) => part.replace(/=\d+$/, '=') === `${key}=`);
  if (
    keys.length === 1 &&
    /^[\w-]+$/.test(key) &&
    !query.startsWith('{') &&
    (isWord || (typeof data === 'boolean' && major < 5) || (Number.isSafeInteger(data) && takesDigits))
  ) {
    const part = data === true ? key : `${key}=${data}`;
    const parts = query.split(/[&,]/).filter(Boolean);
    const at = parts.findIndex((each) => keyOfPart(each) === key);
    if (at < 0 && query.endsWith(HOLE)) return [part, ...parts].join(separatorIn(query));
    return (
      at < 0 ? [...parts, part] : parts.with(at, part).filter((each, index) => index === at || keyOfPart(each) !== key)
    ).join(separatorIn(query));
  }
  if (major > 1 && !query.startsWith('{')) return undefined;
  return JSON.stringify(withPath(optionsOfQuery(item, query), keys, data as NewValue)).replaceAll('!', '\\u0021');
}

const separatorIn = (query: string): string => (query.includes(',') && !query.includes('&') ? ',' : '&');
const keyOfPart = (part: string): string => parsePart(part)[0].replace(/\[\]$/, '');

function replaceQuery(edit: Editor, item: UseItem, query: string): void {
  const at = loaderExpression(item);
  if (item.query === undefined && !item.link && unwrap(at.node).type !== 'StringLiteral')
    return edit.replace(at, code`${copyOf(at)} + ${`?${query}`}`);
  const links = linksOf(item);
  const index = item.link?.index ?? 0;
  writeLinks(edit, item, links.with(index, `${links[index]?.split('?')[0]}${query && `?${query}`}`));
}

/** The entries that set an option in a loader's options object. */
export function optionWrites(item: UseItem, keys: string[]): Entry[] {
  return optionEntriesOf(item).flatMap((entry) => writesAt(entry.value, keys));
}

export function unsetOption(edit: Editor, item: UseItem, keys: string[]): void {
  const writes = optionWrites(item, keys);
  const hidden = optionEntriesOf(item).flatMap(({ value }) => formsOf(value).filter(isOpaque))[0];
  if (hidden && writes.length === 0) refuse(hidden.origin, `These options cannot be seen: ${reasonOf(hidden)}.`);
  for (const entry of writes) edit.remove(entry);
  const without = (query: string): string => {
    if (query.startsWith('{'))
      return JSON.stringify(withPath(optionsOfQuery(item, query), keys, undefined)).replace(/^\{\}$/, '');
    return keys.length > 1
      ? query
      : query
          .split(/[&,]/)
          .filter((part) => part && keyOfPart(part) !== keys[0])
          .join(separatorIn(query));
  };
  const isSet = (query: string): boolean =>
    keys.reduce<unknown>((owner, key) => (owner as Fields | undefined)?.[key], optionsOfQuery(item, query)) !==
    undefined;
  if (item.query && isSet(item.query)) replaceQuery(edit, item, without(item.query));
  for (const entry of optionEntriesOf(item)) {
    for (const form of formsOf(entry.value)) {
      if (form.kind === 'primitive' && typeof form.value === 'string' && isSet(form.value))
        edit.replace(armOf(entry, form), without(form.value));
    }
  }
}
