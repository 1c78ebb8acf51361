// The few changes to syntax that every edit comes down to.
import type { Node } from '@babel/types';
import type { Origin } from '../source/source-file.js';
import { startOf } from '../source/syntax.js';
import type { ObjectValue } from '../values/value.js';
import { Code, type CodeForm, type Fields, isFields, type NewValue } from './code.js';

export type Comments = 'auto' | 'drop' | 'keep';

export interface Replace extends Origin {
  kind: 'replace';
  value: NewValue;
  /** Comments inside the node go with it, rather than moving above it. */
  dropComments?: boolean;
}

/** The node is a property. */
export interface Rename extends Origin {
  kind: 'rename';
  key: string;
}

export interface Remove extends Origin {
  kind: 'remove';
  comments: Comments;
  /** Something else takes its place, so the comments inside it still matter. */
  isMoved?: boolean;
}

/** The node is the list: a literal, a call, a block, a pattern. */
export interface Insert extends Origin {
  kind: 'insert';
  /** Without an anchor, `before` means first and `after` last. */
  side: 'before' | 'after';
  anchor?: Node;
  /** Makes the item a property, or with `owner` the statement `owner.key = value`. */
  key?: string;
  owner?: Node;
  value: NewValue;
  /** The object that gets `key`. Written in two places, the later would overwrite the earlier. */
  creates?: ObjectValue;
  /** The property is there only where a variable has this value. */
  only?: { variable: string; value: string };
  /** A blank line follows it. */
  spaced?: boolean;
  /** A blank line comes before it. */
  apart?: boolean;
  /** Tells apart equal items that one change adds. */
  serial?: number;
}

/** Adds steps to a chain after the node, which is its head or one of its steps. */
export interface Link extends Origin {
  kind: 'link';
  /** The code of each step. */
  value: NewValue;
  /** A step with `indent` starts a line. It is left out if a step that it `needs` is taken out. */
  steps: { indent?: string; needs: Node[] }[];
}

/** Takes one step, such as `.test(x)` or `.include`, out of a chain. */
export interface Unlink extends Origin {
  kind: 'unlink';
  /** The calls in the same chain that only lead to others. */
  idle: Node[];
  dropComments?: boolean;
}

export type Operation = Replace | Rename | Remove | Insert | Link | Unlink;

/** Calls `visit` for each piece of code inside a value. */
export function eachForm(value: NewValue, visit: (form: CodeForm) => void): void {
  if (value instanceof Code) {
    const { form } = value;
    visit(form);
    if (form.kind === 'template') eachForm(form.values, visit);
    if (form.kind === 'commented') eachForm(form.value, visit);
  } else if (Array.isArray(value) || isFields(value)) {
    for (const inner of Object.values(value)) eachForm(inner, visit);
  }
}

export function mapForms(value: NewValue, change: (form: CodeForm) => NewValue | undefined): NewValue {
  const inner = (part: NewValue): NewValue => mapForms(part, change);
  if (Array.isArray(value)) return value.map(inner);
  if (isFields(value)) return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, inner(field)]));
  if (!(value instanceof Code)) return value;
  const { form } = value;
  if (form.kind === 'template') return new Code({ ...form, values: form.values.map(inner) });
  if (form.kind === 'commented') return new Code({ ...form, value: inner(form.value) });
  return change(form) ?? value;
}

type Copy = { of: Origin; original?: boolean };

/** By the value, since an operation may be given another. */
const copiesByValue = new WeakMap<object, Copy[]>();

/** The code that an operation writes again. Operations hold copies as origins only. */
export function copyFormsIn(operation: Operation): readonly Copy[] {
  const value = 'value' in operation ? operation.value : undefined;
  if (typeof value !== 'object' || value === null) return [];
  const known = copiesByValue.get(value);
  if (known) return known;
  const copies: Copy[] = [];
  eachForm(
    value,
    (form) => void (form.kind === 'copy' && copies.push({ of: form.of as Origin, original: form.original })),
  );
  copiesByValue.set(value, copies);
  return copies;
}

export const copiesIn = (operation: Operation): Origin[] => copyFormsIn(operation).map(({ of }) => of);

/** Equal for values that print the same. */
export function signatureOf(value: NewValue): string {
  if (Array.isArray(value)) return `[${value.map(signatureOf).join()}]`;
  if (isFields(value))
    return `{${Object.entries(value)
      .flatMap(([key, field]) => (field === undefined ? [] : [`${key}:${signatureOf(field)}`]))
      .join()}}`;
  if (!(value instanceof Code)) return value instanceof RegExp ? String(value) : String(JSON.stringify(value));
  const { form } = value;
  switch (form.kind) {
    case 'template':
      return form.strings
        .map((text, at) => text + (at < form.values.length ? signatureOf(form.values[at]) : ''))
        .join('');
    case 'text':
      return form.text;
    case 'copy': {
      const { of } = form;
      const from = 'node' in of ? of : 'when' in of ? (of.site ?? of.value.origin) : of.origin;
      return `<${from?.file.path}@${from && startOf(from.node)}>`;
    }
    case 'import':
      return `<${form.request}.${form.export ?? ''}>`;
    case 'commented':
      return signatureOf(form.value);
    default:
      return '<per file>';
  }
}

export const CONFLICT = Symbol('conflict');

/** Joins two values that were given for one place: objects key by key, lists item by item. */
export function mergeValues(a: NewValue, b: NewValue): NewValue | typeof CONFLICT {
  if (a === undefined || b === undefined || signatureOf(a) === signatureOf(b)) return a === undefined ? b : a;
  for (const [one, other, swap] of [
    [a, b, false],
    [b, a, true],
  ] as const) {
    if (!(one instanceof Code) || one.form.kind !== 'commented') continue;
    const value = swap ? mergeValues(other, one.form.value) : mergeValues(one.form.value, other);
    return value === CONFLICT ? value : new Code({ ...one.form, value });
  }
  if (Array.isArray(a) && Array.isArray(b)) {
    const present = new Set(a.map(signatureOf));
    return [...a, ...b.filter((item) => !present.has(signatureOf(item)))];
  }
  if (!isFields(a) || !isFields(b)) return CONFLICT;
  const fields: Fields = { ...a };
  for (const [key, field] of Object.entries(b)) {
    const merged = Object.hasOwn(a, key) ? mergeValues(a[key], field) : field;
    if (merged === CONFLICT) return merged;
    fields[key] = merged;
  }
  return fields;
}
