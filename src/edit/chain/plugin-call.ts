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

/** The arguments that `writtenCallee` gets. */
export function writtenArguments(at: Origin): Origin[] {
  const { file, node } = at;
  const all: Node[] = 'arguments' in node ? node.arguments : [];
  const origins = (nodes: Node[]): Origin[] => nodes.map((each) => ({ file, node: each }));
  if (!isChainCall(at) || !at.call) return origins(all);
  const { on } = at.call;
  const given = all.slice(positionOfClass(at) + 1);
  if (on.chain.calls.some((call) => call.on === on && call.method === 'tap'))
    refuse(at, "This plugin's arguments are put together in several places.");
  if (isLegacy(on.chain) || !given[0]) return origins(given);
  const list = unwrap(given[0]);
  if (list.type !== 'ArrayExpression') return refuse(at, "This plugin's list of arguments is made elsewhere.");
  return origins(list.elements.flatMap((element) => element ?? []));
}

/** webpack-chain 2 has `plugin(name, Plugin, ...arguments)`. */
const positionOfClass = (at: Origin): number => (isChainCall(at) && at.call?.on.kind !== 'plugin' ? 1 : 0);
