// Rewriting a value that may differ from branch to branch.
import type { Node } from '@babel/types';
import { code, copyOf, expression, type NewValue } from '../../src/edit/code.js';
import { armOf, findExpression } from '../../src/edit/targets.js';
import type { Origin } from '../../src/source/source-file.js';
import { parentOf, unwrap } from '../../src/source/syntax.js';
import { formsOf } from '../../src/values/entries.js';
import { truthOf } from '../../src/values/plain.js';
import type { Definite, Entry, Primitive, Value } from '../../src/values/value.js';

export const isLiteral = (node: Node | undefined): boolean =>
  node?.type === 'TemplateLiteral' ? node.expressions.length === 0 : node?.type.endsWith('Literal') === true;

/** The primitives that a value is on some branch. */
export const primitivesIn = (value: Value | undefined): Primitive[] =>
  formsOf(value).filter((form) => form.kind === 'primitive');

/** The strings that a value is on some branch. Its other forms are passed over. */
export const textsIn = (value: Value | undefined): string[] =>
  primitivesIn(value).flatMap((form) => (typeof form.value === 'string' ? [form.value] : []));

/** Where to rewrite one form of an entry: the literal that spells it, wherever that is, else its arm. */
export function spellingOf(entry: Entry, form: Definite): Origin {
  const { origin } = form;
  return origin && isLiteral(origin.node) && !origin.file.path.endsWith('.json') ? origin : armOf(entry, form);
}

/** Whether the entry's value is written out in place, so that nothing else depends on it. */
export function isInline(entry: Entry, value: Value = entry.value): boolean {
  const written = findExpression(entry);
  return written !== undefined && unwrap(written.node) === value.origin?.node;
}

/** True or false where the entry itself says so. A variable may say otherwise in the next call. */
export const writtenTruth = (entry: Entry): boolean | undefined => (isInline(entry) ? truthOf(entry.value) : undefined);

/** `yes` or `no` according to the entry, as a condition in code unless it is a literal. */
export function ifSet(entry: Entry, yes: NewValue, no: NewValue): NewValue {
  const truth = writtenTruth(entry);
  if (truth !== undefined) return truth ? yes : no;
  return code`${copyOf(entry)} ? ${yes ?? expression('undefined')} : ${no ?? expression('undefined')}`;
}

/** Whether the entries are different keys of one object literal, and so always hold together. */
export function areTogether(entries: Entry[]): boolean {
  const parents = entries.map(({ site }) => (site?.kind === 'property' ? parentOf(site) : undefined));
  return (
    entries.length === 1 ||
    (new Set(entries.map(({ key }) => key)).size === entries.length &&
      parents.every((parent) => parent && parent === parents[0]))
  );
}
