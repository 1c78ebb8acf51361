import { diffArrays } from 'diff';

type IsPair<Old> = (old: Old, item: unknown) => boolean;

/**
 * For each item, the old one whose place it keeps, if any. The first test pairs as many as it can
 * without changing their order. Each later, weaker one works in the gaps that are left.
 */
export function align<Old extends object>(olds: Old[], items: unknown[], tests: IsPair<Old>[]): (Old | undefined)[] {
  const pairs: (Old | undefined)[] = items.map(() => undefined);
  for (const isPair of tests) {
    for (let start = 0, end = 0; start < items.length; start = ++end) {
      while (end < items.length && !pairs[end]) end++;
      const [before, after] = [pairs[start - 1], pairs[end]];
      const free = olds.slice(before ? olds.indexOf(before) + 1 : 0, after ? olds.indexOf(after) : undefined);
      pairs.splice(start, end - start, ...longestPairing(free, items.slice(start, end), isPair));
    }
  }
  return pairs;
}

function longestPairing<Old>(olds: Old[], items: unknown[], isPair: IsPair<Old>): (Old | undefined)[] {
  const comparator = (old: unknown, item: unknown): boolean => isPair(old as Old, item);
  let next = 0;
  return diffArrays<unknown>(olds, items, { comparator }).flatMap(({ added, removed, count }) => {
    if (added) return Array<undefined>(count).fill(undefined);
    next += count;
    return removed ? [] : olds.slice(next - count, next);
  });
}
