// What the helpers need to know about the data they are given, which may be live or a draft.
import { types } from 'node:util';
import type { Origin } from '../source/source-file.js';
import type { Guard } from '../values/guard.js';
import { placeholders } from '../values/plain.js';

export type Data = Record<string, unknown>;

/** What a part of a draft knows beyond its keys. */
export interface DraftPart {
  /** The project's folder. */
  root: string;
  origin?: Origin;
  /** For a value that differs between branches: each form that it takes. */
  forms?(): unknown[];
  /** For such a value: the same with one form replaced, or dropped when no replacement is given. */
  replacing?(form: unknown, replacement: unknown[]): unknown;
  /** For an object: the keys that can be seen, though it may have more. */
  keys?(): string[];
  /** For a placeholder: its source text. */
  text?(): string;
  /** For `new Plugin(…)`: the names it goes by, its class, and its arguments where they can be seen. */
  instance?(): { names: string[]; plugin: unknown; args?: unknown[] } | undefined;
  /** For `ExtractTextPlugin.extract(…)`: its arguments. */
  wrapped?(): unknown[] | undefined;
  /** Decides a match that holds only under `when`, by asking if it must. */
  settle(when: Guard, subject: string): boolean;
  code: (strings: TemplateStringsArray, ...values: unknown[]) => unknown;
  /** What is written as `new Plugin(...args)`. */
  construct(plugin: unknown, args: unknown[]): unknown;
}

export const draftParts = new WeakMap<object, DraftPart>();

export const draftPartOf = (data: unknown): DraftPart | undefined => draftParts.get(data as object);

let searches = 0;

/** Whether a helper is reading, which says nothing about what the codemod may go on to copy. */
export const isSearching = (): boolean => searches > 0;

export function search<T>(look: () => T): T {
  searches += 1;
  try {
    return look();
  } finally {
    searches -= 1;
  }
}

/** False for a value of a draft that cannot be known without running the config. */
export const isKnown = (value: unknown): boolean => !placeholders.has(value as object);

/** What users get as `isKnown`: a plugin that is written with `new` can be asked for its class. */
export const canBeAsked = (value: unknown): boolean => isKnown(value) || draftPartOf(value)?.instance?.() !== undefined;

export const isList = (data: unknown): data is unknown[] => Array.isArray(data) && isKnown(data);

/** Any object whose keys can be read. */
export const isObject = (data: unknown): data is Data =>
  typeof data === 'object' && data !== null && isKnown(data) && !Array.isArray(data) && !types.isRegExp(data);

/** An object literal, from this realm or another. */
export function isPlain(data: unknown): data is Data {
  if (!isObject(data)) return false;
  const prototype: unknown = Object.getPrototypeOf(data);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The value itself, or each of its forms where a draft has branches. */
export const formsIn = (data: unknown): unknown[] => draftPartOf(data)?.forms?.() ?? [data];

export const seenKeysOf = (data: object): string[] => draftPartOf(data)?.keys?.() ?? Object.keys(data);

/** A key that is written, where a draft would give a placeholder for one that may be among the unseen. */
export const seenAt = (data: Data, key: string): unknown =>
  draftPartOf(data)?.keys?.().includes(key) === false ? undefined : data[key];

/** The names under which `chain` has added items to lists. Source that is a chain keeps them. */
export const givenNames = new WeakMap<object, string>();

export const toList = <T>(value: T | readonly T[] | undefined): T[] =>
  value === undefined ? [] : isList(value) ? [...(value as T[])] : [value as T];

/** Whether two values would be written alike. */
export function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (isList(a) && isList(b)) return a.length === b.length && a.every((item, at) => isSame(item, b[at]));
  if (isPlain(a) && isPlain(b)) {
    return [...seenKeysOf(a), ...seenKeysOf(b)].every((key) => isSame(a[key], b[key]));
  }
  const text = textOf(a);
  return text !== undefined && text === textOf(b);
}

function textOf(data: unknown): string | undefined {
  if (types.isRegExp(data)) return String(data);
  return draftPartOf(data)
    ?.text?.()
    .replace(/\s+|,(?=\s*[)\]}])/g, '')
    .replaceAll('"', "'");
}

/** Inserts items, unless they already stand on either side of that position: a second run then changes nothing. */
export function insertOnce(list: unknown[], at: number, items: unknown[]): void {
  const standAt = (start: number): boolean =>
    start >= 0 && search(() => isSame(list.slice(start, start + items.length), items));
  if (!standAt(at) && !standAt(at - items.length)) list.splice(at, 0, ...items);
}

/** Replaces an item of a list. Where a draft has a choice there, only the arm that is `form` is replaced. */
export function replaceForm(list: unknown[], at: number, form: unknown, items: unknown[]): void {
  const choice = formsIn(list[at]).length > 1 ? draftPartOf(list[at]) : undefined;
  list.splice(at, 1, ...(choice?.replacing ? [choice.replacing(form, items)] : items));
}

export function copy<T>(data: T): T {
  if (draftPartOf(data)) return data;
  if (isList(data)) return data.map(copy) as T;
  return isPlain(data) ? (Object.fromEntries(Object.entries(data).map(([key, item]) => [key, copy(item)])) as T) : data;
}

/** `addition` merged over `base`, which is left as it is: objects key by key, and lists joined. */
export function merged(base: unknown, addition: unknown): unknown {
  if (isList(base) && isList(addition)) return [...base, ...copy(addition)];
  if (!isPlain(base) || !isPlain(addition)) return copy(addition);
  const changed = Object.entries(addition).map(([key, value]) => [key, merged(base[key], value)]);
  return { ...base, ...Object.fromEntries(changed) };
}
