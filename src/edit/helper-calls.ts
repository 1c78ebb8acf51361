// The functions of customize-cra, craco and wuzzle that add their last argument to a host's config.
import type { Node } from '@babel/types';
import type { Origin } from '../source/source-file.js';
import { parentOf } from '../source/syntax.js';
import { code, copyOf, type NewValue } from './code.js';
import { joined } from './structure.js';
import { refuse } from './targets.js';
import type { Recorder } from './recorder.js';

const ADDS = /\b(addWebpack(ModuleRule|Plugin)|add(Before|After)Loaders?|insert(Before|After)(Rule|UseItem))$/;

/** The call as an item of a list: a statement, or an argument of `override`. */
function listed(call: Origin): Origin {
  const parent = parentOf(call);
  if (parent?.type === 'VariableDeclarator') refuse(call, 'The result of this call is used.');
  return parent?.type === 'ExpressionStatement' ? { file: call.file, node: parent } : call;
}

/** The call that has nothing to add but this argument. */
export function helperAdding({ file, node }: Origin): Origin | undefined {
  const call = parentOf({ file, node });
  if (call?.type !== 'CallExpression' || call.arguments.at(-1) !== node || call.arguments.length > 3) return undefined;
  return ADDS.test(file.slice(call.callee)) ? listed({ file, node: call }) : undefined;
}

/** Writes the same call again, for another item. */
export function addBesideHelper(edit: Recorder, call: Origin, value: NewValue, goesBefore: boolean): void {
  const { file, node } = call;
  if (node.type !== 'CallExpression') return refuse(call, 'Nothing can be written beside this item.');
  const copy = (inner: Node): NewValue => copyOf({ file, node: inner });
  const added = code`${copy(node.callee)}(${joined([...node.arguments.slice(0, -1).map(copy), value], ', ')})`;
  // Only those that insert before a match keep the order of their calls.
  const keepsOrder = file.slice(node.callee).includes('Before');
  edit.insertBeside(listed(call), goesBefore === keepsOrder ? 'before' : 'after', added);
}
