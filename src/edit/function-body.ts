// Adding statements to a function of the project's.
import type { Node } from '@babel/types';
import type { Origin } from '../source/source-file.js';
import { isFunction, staticKey, walk } from '../source/syntax.js';
import { code, copyOf, type NewValue } from './code.js';
import { template } from './structure.js';
import { refuse } from './targets.js';
import type { ValueEditor } from './value-editor.js';

/** What the function calls its first argument, or that argument's `key`. */
export function parameterOf({ node }: Origin, key?: string): string | undefined {
  const first = isFunction(node) ? (node.params[0] as Node | undefined) : undefined;
  if (first?.type === 'Identifier') return key === undefined ? first.name : `${first.name}.${key}`;
  const property =
    first?.type === 'ObjectPattern' && key !== undefined
      ? first.properties.find((each) => staticKey(each) === key)
      : undefined;
  return property?.type === 'ObjectProperty' && property.value.type === 'Identifier' ? property.value.name : undefined;
}

function mayReturn(statement: Node): boolean {
  let found = false;
  walk(statement, (node) => {
    found ||= node.type === 'ReturnStatement';
    return !isFunction(node);
  });
  return found;
}

const endsInBlock = (statement: NewValue): boolean =>
  typeof statement === 'object' &&
  statement !== null &&
  'form' in statement &&
  /^(if|for) \(/.test(String((statement.form as { strings?: string[] }).strings?.[0]));

/** `{ … }` with a statement a line. */
export const blockOf = (statements: NewValue[]): NewValue =>
  template(
    [
      '{\n  ',
      ...statements.map((each, at) => `${endsInBlock(each) ? '' : ';'}\n${at + 1 < statements.length ? '  ' : '}'}`),
    ],
    statements,
  );

/** The statements go as late as they can while they still run on every branch. */
export function addToFunction(edit: ValueEditor, { file, node }: Origin, statements: NewValue[]): void {
  if (!isFunction(node)) return refuse({ file, node }, 'This is not a function, so nothing can be added to it.');
  const body = node.body as Node;
  if (body.type !== 'BlockStatement') {
    if (body.extra?.parenthesized)
      refuse({ file, node: body }, 'This function has no block to add a statement to.', 'Give it a body in braces.');
    return edit.replace({ file, node: body }, blockOf([...statements, code`return ${copyOf({ file, node: body })}`]));
  }
  const anchor = body.body.find(mayReturn);
  for (const value of statements)
    edit.insertInto({ file, node: body }, { side: anchor ? 'before' : 'after', anchor, value });
}
