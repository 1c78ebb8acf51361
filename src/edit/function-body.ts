// Adding statements to a function of the project's.
import type { Node } from '@babel/types';
import type { Origin, SourceFile } from '../source/source-file.js';
import { endOf, isFunction, parentOf, startOf, staticKey, walk } from '../source/syntax.js';
import { isDiscarded } from './chain/steps.js';
import { code, copyOf, type NewValue, verbatim } from './code.js';
import { itemsOfList } from './list-layout.js';
import { signatureOf } from './operations.js';
import { template } from './structure.js';
import { refuse } from './targets.js';
import type { Recorder } from './recorder.js';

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

const endsInBlock = (statement: NewValue): boolean => /^(if|for) \(/.test(signatureOf(statement));

/** `{ … }` with a statement a line. */
export const blockOf = (statements: NewValue[]): NewValue =>
  template(
    [
      '{\n  ',
      ...statements.map((each, at) => `${endsInBlock(each) ? '' : ';'}\n${at + 1 < statements.length ? '  ' : '}'}`),
    ],
    statements,
  );

export type Earlier = (file: SourceFile, statement: Node) => boolean;

/** The statements go as late as they can while they still run on every branch; with `isEarlier`, first but for those. */
export function addToFunction(
  edit: Recorder,
  { file, node }: Origin,
  statements: NewValue[],
  isEarlier?: Earlier,
): void {
  if (!isFunction(node)) return refuse({ file, node }, 'This is not a function, so nothing can be added to it.');
  const body = node.body as Node;
  if (body.type !== 'BlockStatement') {
    const head = verbatim(file.text.slice(startOf(node), file.text.lastIndexOf('=>', startOf(body)) + 2));
    const old = copyOf({ file, node: body.type === 'ParenthesizedExpression' ? body.expression : body });
    const all = isDiscarded({ file, node: body }) ? [old, ...statements] : [...statements, code`return ${old}`];
    return edit.replace({ file, node }, code`${head} ${blockOf(all)}`);
  }
  const anchor = isEarlier
    ? body.body[body.body.findLastIndex((each) => isEarlier(file, each)) + 1]
    : body.body.find(mayReturn);
  if (anchor) return addStatements(edit, { file, node: anchor }, 'before', statements);
  const last = body.body.at(-1);
  if (last) return addStatements(edit, { file, node: last }, 'after', statements);
  for (const value of statements) edit.insertInto({ file, node: body }, { side: 'after', value });
}

/** Where a blank line parts the statements, the new ones get one too. */
export function addStatements(edit: Recorder, anchor: Origin, side: 'before' | 'after', statements: NewValue[]): void {
  const { file } = anchor;
  const list = { file, node: parentOf(anchor) as Node };
  const siblings = itemsOfList(list.node) ?? [];
  const at = siblings.indexOf(anchor.node) + (side === 'after' ? 1 : 0);
  const [previous, next] = [siblings[at - 1], siblings[at]];
  const areApart = (a?: Node, b?: Node): boolean =>
    !!a && !!b && /\n[ \t]*\r?\n/.test(file.text.slice(endOf(a), startOf(b)));
  const isApart = areApart(previous, next);
  const endsApart = !next && areApart(siblings[at - 2], previous);
  statements.forEach((value, index) => {
    const place = isApart
      ? { side: 'before' as const, anchor: next, spaced: index === statements.length - 1 }
      : { side, anchor: anchor.node, apart: endsApart && index === 0 };
    edit.insertInto(list, { ...place, value });
  });
}
