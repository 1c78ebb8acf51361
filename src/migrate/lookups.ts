// What each piece of a config's own searching code found, by its text, which outlasts edits around it.
import type { Evaluation, Lookup } from '../evaluate/evaluation.js';

export type Found = ReadonlyMap<string, ReadonlySet<string>>;

export const keyOfLookup = ({ file, node, subject }: Lookup): string =>
  `${file.path}\0${node.type}\0${file.slice(subject)}`;

export function foundBy(evaluations: Evaluation[]): Found {
  const found = new Map<string, Set<string>>();
  for (const lookup of evaluations.flatMap(({ lookups }) => lookups)) {
    const key = keyOfLookup(lookup);
    const labels = found.get(key) ?? new Set();
    found.set(key, labels);
    for (const label of lookup.found) labels.add(label);
  }
  return found;
}

/** The item that moves up into an emptied position may look just like the one that went, and is still another. */
export function withoutItemsAt(found: Found, positions: Lookup[]): Found {
  if (positions.length === 0) return found;
  const left = new Map(found);
  for (const position of positions) {
    const key = keyOfLookup(position);
    const others = [...(left.get(key) ?? [])].filter((label) => !position.found.has(label));
    left.set(key, new Set([...others, 'an item that is gone']));
  }
  return left;
}
