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
