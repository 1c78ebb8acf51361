// Opens up new code, for the writers that have to spell it piece by piece.
import type { Node } from '@babel/types';
import { endOf, startOf, staticKey, unwrap } from '../source/syntax.js';
import { entriesOf } from '../values/entries.js';
import { ALWAYS, asWritten, implies } from '../values/guard.js';
import type { ArrayValue, Entry, ObjectValue, Site, Value } from '../values/value.js';
import { Code, copyOf, expression, type NewValue } from './code.js';
import { parseCode } from './restyle.js';

export const template = (strings: string[], values: NewValue[]): Code =>
  new Code({ kind: 'template', strings, values });

/** Joins pieces of code, and values, with fixed text between them. */
export const joined = (values: NewValue[], separator: string, open = '', close = ''): Code =>
  template(values.length === 0 ? [open + close] : [open, ...values.slice(1).map(() => separator), close], values);

/** An object, array or string as data, one level deep. Anything else comes back as it is. */
export function opened(value: NewValue): NewValue {
  if (!(value instanceof Code)) return value;
  const { form } = value;
  if (form.kind === 'commented') return opened(form.value);
  if (form.kind === 'text') return openedText(form.text) ?? value;
  if (form.kind !== 'copy') return value;
  const copied = copiedValue(form.of);
  if (copied?.kind === 'primitive' && copied.origin?.node.type === 'StringLiteral' && !('node' in form.of))
    return copied.value;
  if (copied?.kind !== 'object' && copied?.kind !== 'array') return value;
  return membersOf(copied) ?? value;
}

export function copiedValue(of: Entry | Value | Pick<Site, 'node' | 'call'>): Value | undefined {
  if ('node' in of) return of.call?.gives?.made;
  return 'when' in of ? of.value : of;
}

/** Copies of all that a container holds, unless some of that is conditional or unseen. */
export function membersOf(container: ObjectValue | ArrayValue): NewValue {
  const entries = container.kind === 'array' ? container.items : entriesOf(container);
  const isSettled = entries.every(({ when, spread }) => !spread && implies(asWritten(container.born), asWritten(when)));
  if (!isSettled || (container.kind === 'object' && container.rest && asWritten(container.rest.when) === ALWAYS))
    return undefined;
  if (container.kind === 'array') return entries.map((item) => copyOf(item));
  return Object.fromEntries(entries.map((entry) => [entry.key, copyOf(entry)]));
}

function openedText(text: string): NewValue {
  const node = unwrap(parseCode(text).root);
  const piece = (inner: Node): Code => expression(text.slice(startOf(inner), endOf(inner)));
  if (node.type === 'StringLiteral') return node.value;
  if (node.type === 'ArrayExpression') {
    return node.elements.every((item) => item && item.type !== 'SpreadElement')
      ? (node.elements as Node[]).map(piece)
      : undefined;
  }
  if (node.type !== 'ObjectExpression') return undefined;
  const fields = node.properties.flatMap((property) => {
    const key = staticKey(property);
    return property.type === 'ObjectProperty' && key !== undefined ? [[key, piece(property.value)] as const] : [];
  });
  return fields.length === node.properties.length ? Object.fromEntries(fields) : undefined;
}

/** The class of `new Class(…)`, and its arguments as code without brackets. */
export function constructionIn(value: NewValue): { type: NewValue; args?: Code } | undefined {
  if (!(value instanceof Code)) return undefined;
  const { form } = value;
  if (form.kind === 'commented') return constructionIn(form.value);
  if (form.kind === 'text') {
    const node = unwrap(parseCode(form.text).root);
    if (node.type !== 'NewExpression' || node.arguments.some(({ type }) => type === 'SpreadElement')) return undefined;
    const [type, ...args] = [node.callee, ...node.arguments].map((inner) =>
      expression(form.text.slice(startOf(inner), endOf(inner))),
    );
    return { type, args: args.length > 0 ? joined(args, ', ') : undefined };
  }
  if (form.kind !== 'template') return undefined;
  const HOLE = '\0';
  const [, type, args] = /^new ([\w$.\0]+)\(([^]*)\)$/.exec(form.strings.join(HOLE)) ?? [];
  if (type === undefined || args === undefined || /^[^(]*\)/.test(args)) return undefined;
  const count = type.split(HOLE).length - 1;
  return {
    type: template(type.split(HOLE), form.values.slice(0, count)),
    args: args ? template(args.split(HOLE), form.values.slice(count)) : undefined,
  };
}
