// Comparing code, and values, apart from how they are written.
import type { Node } from '@babel/types';
import { childrenOf, staticKey, unwrap } from '../../source/syntax.js';
import { entriesOf, formsOf } from '../../values/entries.js';
import { asWritten, NEVER } from '../../values/guard.js';
import type { Definite, Entry, Value } from '../../values/value.js';

const shapes = new WeakMap<Node, string>();

/** Equal for code that differs only in layout, quotes, comments and the order of keys. */
export function shapeOf(wrapped: Node): string {
  const node = unwrap(wrapped);
  let shape = shapes.get(node);
  if (shape === undefined) shapes.set(node, (shape = describe(node)));
  return shape;
}

function describe(node: Node): string {
  if (node.type === 'ObjectProperty' && staticKey(node) !== undefined)
    return `${staticKey(node)}:${shapeOf(node.value)}`;
  const children = childrenOf(node).map(shapeOf);
  if (node.type === 'ObjectExpression' && node.properties.every(({ type }) => type !== 'SpreadElement'))
    children.sort();
  const { name, value, operator, pattern, flags } = node as unknown as Record<string, unknown>;
  return `${node.type}${JSON.stringify([name, value, operator, pattern, flags].filter((part) => part !== undefined))}(${children.join()})`;
}

/** The entries of a container that are in effect on some branch, and the arguments of a package's function. */
export function membersOf(value: Definite): Entry[] {
  if (value.kind === 'object') return entriesOf(value).toSorted((a, b) => a.key.localeCompare(b.key));
  if (value.kind === 'array') return value.items.filter(({ when }) => asWritten(when) !== NEVER);
  return (value.kind === 'external' ? (value.call?.args ?? []) : []).map((argument) => ({
    key: '',
    value: argument,
    when: NEVER,
  }));
}

/** Every entry that can be reached from `roots`, each container once. `skip` prunes the walk. */
export function reachableEntries(roots: Value[], skip: (entry: Entry) => boolean = () => false): Entry[] {
  const containers = new Set(roots.flatMap(formsOf));
  const entries: Entry[] = [];
  for (const container of containers) {
    for (const entry of membersOf(container).filter((member) => !skip(member))) {
      entries.push(entry);
      for (const form of formsOf(entry.value)) containers.add(form);
    }
  }
  return entries;
}

/** Equal for values that hold the same on each branch. */
export function fingerprint(root: Value, skip?: (entry: Entry) => boolean): string {
  return JSON.stringify(
    [{ key: '', value: root }, ...reachableEntries([root], skip)].map(({ key, value }) => [
      key,
      formsOf(value).map(outline),
    ]),
  );
}

function outline(value: Definite): string {
  if (value.kind === 'primitive' || value.kind === 'regexp') return `${typeof value.value} ${String(value.value)}`;
  if (value.kind === 'object' || value.kind === 'array') return `${value.kind} ${membersOf(value).length}`;
  return value.origin ? shapeOf(value.origin.node) : value.kind;
}
