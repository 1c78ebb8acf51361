// File names of loader-utils, as webpack 5's own templates.
import { code, copyOf, type NewValue, withComments } from '../../src/edit/code.js';
import { expressionOf } from '../../src/edit/targets.js';
import { HOLE, textWithHoles } from '../../src/rules/use-items.js';
import { unwrap } from '../../src/source/syntax.js';
import { formsOf, stringOf } from '../../src/values/entries.js';
import type { Entry } from '../../src/values/value.js';

export interface Dialect {
  /** The target webpack knows `[contenthash:base64:7]`. */
  hasDigests: boolean;
  /** Some files lie outside the context, where `[path]` would now leave the output folder. */
  containsPath: boolean;
}

/** loader-utils' `[hash]`, with its digest and length as groups. */
export const LOADER_HASH = /\[(?:[^:\]]+:)?(?:content)?hash(?::([a-z]+\d*))?(?::(\d+))?\]/gi;

/** A name with loader-utils' placeholders, written with webpack 5's. */
export function assetFilename(name: string, { hasDigests, containsPath }: Dialect): string {
  return name
    .replaceAll('.[ext]', '[ext]')
    .replace(
      LOADER_HASH,
      (_, digest?: string, length?: string) =>
        `[${['contenthash', hasDigests && digest !== 'hex' && digest, length].filter(Boolean).join(':')}]`,
    )
    .replaceAll('[path]', containsPath ? '[containedpath]' : '[path]');
}

/** The texts that an option can be, or undefined if it can be anything else. */
export function textsWithHoles(entry: Entry): string[] | undefined {
  const texts = formsOf(entry.value).map(textWithHoles);
  return texts.every((text) => text !== undefined) ? texts : undefined;
}

/** The entry's string, if it is written as one literal. */
export const literalTextOf = (entry: Entry): string | undefined =>
  unwrap(expressionOf(entry).node).type === 'StringLiteral' ? stringOf(entry.value) : undefined;

/** The option with a slash at its end, as file-loader joined it to the name. */
export function withSlash(entry: Entry, { isPrefix = false } = {}): NewValue {
  const texts = textsWithHoles(entry);
  if (texts?.every((text) => text.endsWith('/') || text === '')) return copyOf(entry);
  const literal = literalTextOf(entry);
  if (literal !== undefined) return withComments(`${literal}/`, entry);
  if (texts?.every((text) => !text.endsWith('/') && !text.endsWith(HOLE))) return code`${copyOf(entry)} + '/'`;
  // In front of a name, an absent folder must not become the word "undefined".
  return isPrefix && !texts
    ? code`(${copyOf(entry)} || '').replace(/(?<=[^/])$/, '/')`
    : code`${copyOf(entry)} && ${copyOf(entry)}.replace(/\/?$/, '/')`;
}
