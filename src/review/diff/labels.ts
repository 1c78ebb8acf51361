// What the items of a list are called, which is also how those of two revisions find each other.
import { matchesNothing, type PathCondition } from '../../rules/path-sets.js';
import { ALWAYS, type Guard } from '../../values/guard.js';
import { type Form, idOfMeaning, type Meaning, type Opaque, table, stringIn, textOfForm, UNSEEN_KEYS } from './form.js';

export type Role = 'config' | 'rule' | 'loader' | 'plugin' | 'item';

const keyOf = (form: Form, key: string): Meaning => (form.kind === 'table' && form.keys.get(key)) || [];

const textAt = (form: Form, key: string, when: Guard): string =>
  [
    ...new Set(keyOf(form, key).map(({ value }) => (key === 'loader' && stringIn(value)) || textOfForm(value, when))),
  ].join(' or ');

const NAMING_KEYS = ['test', 'include', 'resource', 'resourceQuery', 'issuer', 'exclude'];

/** Empty for an item that has no name. */
export function labelOf(role: Role, form: Form, when: Guard): string {
  if (role === 'config') return textAt(form, 'name', when);
  if (role === 'item') return '';
  if (form.kind === 'call') return nameOfCallee(form.callee);
  if (form.kind !== 'table') return textOfForm(form, when);
  if (role === 'loader') return textAt(form, 'loader', when);
  if (role === 'plugin') return 'of the project';
  const key = NAMING_KEYS.find((name) => form.keys.has(name));
  if (key === undefined) return form.keys.has('oneOf') ? 'oneOf' : 'for any file';
  return `${key === 'test' ? '' : `${key}: `}${textAt(form, key, when)}`;
}

function nameOfCallee({ text, written, package: name }: Opaque): string {
  if (name === 'webpack') return text.replace(/^webpack(\.|\/lib\/)/, '');
  return name && written ? `${written} (${name})` : text;
}

/** A rule without the condition that it is named by. */
export function apartFromLabel(rule: Form): Form {
  const key = NAMING_KEYS.find((name) => keyOf(rule, name).length > 0);
  return rule.kind === 'table' ? table([...rule.keys].filter(([name]) => name !== key)) : rule;
}

/** Tests of whether two items are one item that has changed, the surest first. */
export function likenessesOf(role: Role): ((a: Form, b: Form) => boolean)[] {
  const isSameAt = (a: Form, b: Form, key: string): boolean =>
    keyOf(a, key).length > 0 && idOfMeaning(keyOf(a, key)) === idOfMeaning(keyOf(b, key));
  const isSameLabel = (a: Form, b: Form): boolean => labelOf(role, a, ALWAYS) === labelOf(role, b, ALWAYS);
  const sharesKey = (a: Form, b: Form): boolean =>
    a.kind === 'table' && [...a.keys.keys()].some((key) => isSameAt(a, b, key));
  const loadersOf = (rule: Form): string =>
    keyOf(rule, 'use')
      .flatMap(({ value }) => (value.kind === 'list' ? value.items : []))
      .map(({ value }) => labelOf('loader', value, ALWAYS))
      .join() || textAt(rule, 'type', ALWAYS);
  const isSameEffect = (a: Form, b: Form): boolean => loadersOf(a) !== '' && loadersOf(a) === loadersOf(b);
  const isSameCallee = (a: Form, b: Form): boolean =>
    a.kind === 'call' && b.kind === 'call' && a.callee.text === b.callee.text;
  switch (role) {
    case 'config':
      return [(a, b) => isSameLabel(a, b) && isSameAt(a, b, 'entry'), isSameLabel, () => true];
    case 'rule':
      return [(a, b) => isSameLabel(a, b) && isSameEffect(a, b), isSameLabel, isSameEffect];
    case 'item':
      return [sharesKey, isSameCallee];
    default:
      return [isSameCallee, isSameLabel];
  }
}

/** Whether two rules mean the same in either order, since no file can meet both. */
export function areApart(a: Form, b: Form): boolean {
  return matchesNothing({ all: [a, b].flatMap(boundsOf) });
}

/** Conditions that each file of a rule meets. Leaving one out only makes the answer more careful. */
function boundsOf(rule: Form): PathCondition[] {
  if (keyOf(rule, UNSEEN_KEYS).length > 0) return [];
  return ['test', 'include', 'resource', 'exclude'].flatMap((key) => {
    const condition = conditionOf(keyOf(rule, key));
    return condition === undefined ? [] : key === 'exclude' ? { not: condition } : condition;
  });
}

function conditionOf([only, ...others]: Meaning): PathCondition | undefined {
  if (only?.when !== ALWAYS || only.isSpread || others.length > 0) return undefined;
  const { value } = only;
  if (value.kind === 'data')
    return value.value instanceof RegExp ? value.value : value.request ? undefined : stringIn(value);
  const parts = value.kind === 'list' ? value.items.map((item) => conditionOf([item])) : [undefined];
  return parts.every((part) => part !== undefined) ? { any: parts } : undefined;
}
