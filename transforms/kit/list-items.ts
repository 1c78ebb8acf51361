import { code, copyOf, type NewValue } from '../../src/edit/code.js';
import type { Origin } from '../../src/source/source-file.js';
import { unwrap } from '../../src/source/syntax.js';
import { formsOf } from '../../src/values/entries.js';
import { ALWAYS } from '../../src/values/guard.js';
import { type Definite, type Entry, UNDEFINED, type Value } from '../../src/values/value.js';

/** An item of a list, so that its comments can be taken along. */
export const elementAt = (at: Origin): Entry => ({
  key: '',
  value: UNDEFINED,
  when: ALWAYS,
  site: { ...at, kind: 'element' },
});

function isOneItem(form: Definite): boolean {
  if (form.kind !== 'unknown') return form.kind !== 'array' && form.kind !== 'external';
  const callee = form.origin?.node.type === 'CallExpression' ? form.origin.file.slice(form.origin.node.callee) : '';
  return form.pieces !== undefined || /\b(resolve|join)$/.test(callee);
}

/** As in `test && list` and `test ? list : undefined`. */
export function mayBeAbsent({ node }: Origin, value: Value): boolean {
  const bare = unwrap(node);
  return (
    (bare.type === 'LogicalExpression' && bare.operator === '&&') ||
    formsOf(value).some((form) => form.kind === 'primitive' && !form.value && form.value !== '')
  );
}

/** The items to write into a new array for an expression that is one item or a list of them. */
export function itemsIn(at: Origin, value: Value): NewValue[] {
  const node = unwrap(at.node);
  if (node.type === 'ArrayExpression')
    return node.elements.flatMap((element) => (element ? [copyOf(elementAt({ file: at.file, node: element }))] : []));
  const forms = formsOf(value);
  if (mayBeAbsent(at, value)) return [code`...[].concat(${copyOf(at)} || [])`];
  if (forms.every(isOneItem)) return [copyOf(at)];
  return [forms.every(({ kind }) => kind === 'array') ? code`...${copyOf(at)}` : code`...[].concat(${copyOf(at)})`];
}
