// Keeps `rules[2]` and `plugins.splice(1, 1)` pointing at the same item when others come or go before it.
import type { Node } from '@babel/types';
import type { Operation } from '../edit/operations.js';
import { ValueEditor } from '../edit/value-editor.js';
import type { Evaluation, Lookup } from '../evaluate/evaluation.js';
import type { Origin } from '../source/source-file.js';
import { parentOf } from '../source/syntax.js';
import { ALWAYS, asWritten } from '../values/guard.js';
import type { Entry } from '../values/value.js';

const isRemovedBy = (operations: Operation[], site: Origin | undefined): boolean =>
  operations.some(({ kind, node }) => kind === 'remove' && node === site?.node);

/** Undefined where the item itself goes, or its position depends on a branch. */
function newIndexIn(items: Entry[], index: number, operations: Operation[]): number | undefined {
  const earlier = items.slice(0, index);
  if (earlier.some(({ when, spread }) => spread || asWritten(when) !== ALWAYS)) return undefined;
  const goes = ({ site }: Entry): boolean => isRemovedBy(operations, site);
  const target = items[index];
  if (target && goes(target)) return undefined;
  const comesBefore = (operation: Operation): boolean => {
    if (operation.kind !== 'insert' || operation.key !== undefined) return false;
    const { anchor, node, side } = operation;
    const isAt = ({ site }: Entry): boolean =>
      site !== undefined && (anchor ? site.node === anchor : parentOf(site) === node);
    const beside = side === 'before' ? items.findIndex(isAt) : items.findLastIndex(isAt);
    return beside >= 0 && (side === 'before' ? beside : beside + 1) <= index;
  };
  return index - earlier.filter(goes).length + operations.filter(comesBefore).length;
}

export function followPositions(evaluations: Evaluation[], operations: Operation[]): ValueEditor {
  const wanted = new Map<Node, Origin & { indexes: Set<number | undefined> }>();
  for (const { file, node, lists } of evaluations.flatMap(({ lookups }) => lookups)) {
    if (node.type !== 'NumericLiteral') continue;
    const place = wanted.get(node) ?? { file, node, indexes: new Set() };
    wanted.set(node, place);
    for (const items of lists) place.indexes.add(newIndexIn(items, node.value, operations));
  }
  const edit = new ValueEditor();
  for (const { file, node, indexes } of wanted.values()) {
    const [index] = indexes;
    if (indexes.size === 1 && index !== undefined && String(index) !== file.slice(node))
      edit.replace({ file, node }, index);
  }
  return edit;
}

/** The positions whose own item goes, from a list that gets nothing in its place. */
export function emptiedPositions(evaluations: Evaluation[], operations: Operation[]): Lookup[] {
  const goes = (site: Origin | undefined): boolean =>
    site !== undefined &&
    isRemovedBy(operations, site) &&
    !operations.some(({ kind, node }) => kind === 'insert' && node === parentOf(site));
  return evaluations
    .flatMap(({ lookups }) => lookups)
    .filter(
      ({ node, lists }) => node.type === 'NumericLiteral' && lists.some((items) => goes(items[node.value]?.site)),
    );
}
