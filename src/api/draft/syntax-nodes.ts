// Nodes from recast, jscodeshift or Babel, given as values.
import { createRequire } from 'node:module';
import type * as Recast from 'recast';
import { refuse } from '../../edit/targets.js';
import type { Origin } from '../../source/source-file.js';
import { type Data, draftPartOf, isObject } from '../data.js';

/** No `type` that webpack knows looks like these. */
const NODE_TYPE = /^([A-Z]\w*)?(Expression|Literal)$|^(Identifier|File|Program|ExpressionStatement)$/;
const MAX_JOINED = 72;

export const isSyntaxNode = (data: unknown): boolean =>
  isObject(data) && !draftPartOf(data) && typeof data.type === 'string' && NODE_TYPE.test(data.type);

/** What `parse` gives stands for the one expression in it. */
export function printNode(node: Data, at: Origin | undefined): string {
  if (node.type === 'File') return printNode(node.program as Data, at);
  if (node.type === 'ExpressionStatement') return printNode(node.expression as Data, at);
  if (node.type === 'Program') {
    const [first, second] = node.body as Data[];
    if (first?.type === 'ExpressionStatement' && !second) return printNode(first, at);
    return refuse(at, 'A parsed program is a value only if it is one expression.', 'Give the node of that expression.');
  }
  const recast = createRequire(import.meta.url)('recast') as typeof Recast;
  const { code } = recast.print(node as unknown as Recast.types.ASTNode, { tabWidth: 2, lineTerminator: '\n' });
  // recast puts each key of a built object on a line of its own, however short that is.
  const joined = code.replace(/\s*\n\s*/g, ' ');
  return !node.loc && joined.length <= MAX_JOINED && !/`|\/\//.test(code) ? joined : code;
}
