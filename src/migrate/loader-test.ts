// A helper that takes a loader's name has one `options` literal for all loaders. What only one of them
// needs goes in under a test of that name.
import path from 'node:path';
import type { Identifier, Node } from '@babel/types';
import { copiesIn, type Insert } from '../edit/operations.js';
import { findExpression, isParameter } from '../edit/targets.js';
import { optionEntriesOf, type UseItem } from '../rules/use-items.js';
import { contains, encloses, unwrap } from '../source/syntax.js';
import { entriesOf } from '../values/entries.js';
import type { Change } from './change.js';

/** The variable in `name` or `name + '-loader'`, and what it holds when the whole is `text`. */
function variableIn(written: Node, text: string): { node: Identifier; value: string } | undefined {
  const node = unwrap(written);
  if (node.type === 'Identifier') return { node, value: text };
  const [start, suffix] =
    node.type === 'BinaryExpression' && node.right.type === 'StringLiteral'
      ? [node.left, node.right.value]
      : node.type === 'TemplateLiteral' && node.quasis.length === 2 && node.quasis[0]?.value.raw === ''
        ? [node.expressions[0], node.quasis[1]?.value.raw]
        : [];
  return start && suffix && text.endsWith(suffix) ? variableIn(start, text.slice(0, -suffix.length)) : undefined;
}

function testFor({ holder, loader }: UseItem): Insert['only'] {
  const [entry, other] = holder ? entriesOf(holder, 'loader') : [];
  const at = entry && !other ? findExpression(entry) : undefined;
  if (!at || loader.kind !== 'primitive') return undefined;
  const { file, node } = at;
  const isResolved = node.type === 'CallExpression' && file.slice(node.callee) === 'require.resolve';
  // A path that was resolved elsewhere differs from machine to machine.
  const text = isResolved ? loader.request : loader.request === undefined ? loader.value : undefined;
  const written = isResolved ? node.arguments[0] : node;
  const variable = written && typeof text === 'string' && !path.isAbsolute(text) && variableIn(written, text);
  return variable && isParameter({ file, node: variable.node })
    ? { variable: variable.node.name, value: variable.value }
    : undefined;
}

/** Puts the keys that a change adds under that test. False when the change does more than add and move keys there. */
export function limitToLoader({ operations }: Change, items: UseItem[]): boolean {
  const [item] = items;
  const only = item && testFor(item);
  const holder = item?.holder?.origin;
  if (!item || !only || !holder || items.some((each) => testFor(each)?.value !== only.value)) return false;
  const literals = optionEntriesOf(item).flatMap((entry) => findExpression(entry)?.node ?? []);
  const inserts = operations.filter(
    (each): each is Insert =>
      each.kind === 'insert' &&
      each.key !== undefined &&
      literals.includes(each.node) &&
      contains(holder.node, each.node),
  );
  const moved = inserts.flatMap(copiesIn);
  const isLimited = operations.every(
    (each) =>
      inserts.includes(each as Insert) || (each.kind === 'remove' && moved.some((copy) => encloses(each, copy))),
  );
  if (!isLimited) return false;
  for (const insert of inserts) insert.only = only;
  return true;
}
