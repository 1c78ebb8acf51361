// A chain makes a plugin with `.use(Plugin, [arguments])`, where other code has `new Plugin(arguments)`.
import type { Node } from '@babel/types';
import type { Origin } from '../../source/source-file.js';
import { unwrap } from '../../source/syntax.js';
import { isLegacy } from '../../values/chain.js';
import { isChainCall, refuse } from '../targets.js';

/** What is called, or constructed, at a place. Undefined when that is no call. */
export function writtenCallee(at: Origin): Origin | undefined {
  const { file, node } = at;
  if (node.type !== 'NewExpression' && node.type !== 'CallExpression') return undefined;
  const callee = isChainCall(at) ? node.arguments[positionOfClass(at)] : node.callee;
  return callee && { file, node: callee };
}

export const isConstruction = (at: Origin): boolean => at.node.type === 'NewExpression' || isChainCall(at);

/** The arguments that `writtenCallee` gets. */
export function writtenArguments(at: Origin): Origin[] {
  const nodes = argumentNodes(at) ?? refuse(at, "This plugin's arguments are put together elsewhere.");
  return nodes.map((node) => ({ file: at.file, node }));
}

/** False where a chain takes them from a variable, or changes them with `tap`. */
export const hasWrittenArguments = (at: Origin): boolean => argumentNodes(at) !== undefined;

function argumentNodes(at: Origin): Node[] | undefined {
  const all: Node[] = 'arguments' in at.node ? at.node.arguments : [];
  if (!isChainCall(at) || !at.call) return all;
  const { on } = at.call;
  const given = all.slice(positionOfClass(at) + 1);
  if (on.chain.calls.some((call) => call.on === on && call.method === 'tap')) return undefined;
  if (isLegacy(on.chain) || !given[0]) return given;
  const list = unwrap(given[0]);
  return list.type === 'ArrayExpression' ? list.elements.flatMap((element) => element ?? []) : undefined;
}

/** webpack-chain 2 has `plugin(name, Plugin, ...arguments)`. */
const positionOfClass = (at: Origin): number => (isChainCall(at) && at.call?.on.kind !== 'plugin' ? 1 : 0);
