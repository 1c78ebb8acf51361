// Building on an expression that is already written, the way a person would rather than by wrapping it.
import type { Node } from '@babel/types';
import { type Code, code, copyOf, type Entry, expressionOf, findExpression, type Origin, verbatim } from '#kit';
import { isFunction, unwrap } from '#kit/syntax';

const OPPOSITES: Record<string, string> = { '===': '!==', '!==': '===', '==': '!=', '!=': '==' };

/** A boolean that is true where the entry's value is falsy. */
export function negationOf(entry: Entry): Code {
  const { file, node: written } = expressionOf(entry);
  const node = unwrap(written);
  if (node.type !== 'BinaryExpression' || !Object.hasOwn(OPPOSITES, node.operator)) return code`!${copyOf(entry)}`;
  const [left, right] = [node.left, node.right].map((side) => copyOf({ file, node: side }));
  return code`${left} ${verbatim(OPPOSITES[node.operator] ?? '')} ${right}`;
}

/** The function of one plain parameter that is written as the entry's value. */
export function unaryFunctionOf(entry: Entry): { parameter: string; body: Origin } | undefined {
  const at = findExpression(entry);
  const node = at && unwrap(at.node);
  if (!at || !node || !isFunction(node) || node.async || node.params.length !== 1) return undefined;
  const [parameter] = node.params;
  if (parameter?.type !== 'Identifier' || parameter.typeAnnotation) return undefined;
  return { parameter: parameter.name, body: { file: at.file, node: node.body as Node } };
}
