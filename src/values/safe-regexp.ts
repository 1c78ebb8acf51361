import { stepsToSearch } from './backtracking.js';
import { LimitExceeded } from './guard.js';
import { work } from './work.js';

const MAX_STEPS = 500_000;
const STEPS_PER_CHARACTER = 20;

/** A pattern that was too slow once is not tried again, or each of a project's files would wait for it. */
const tooSlow = new WeakSet<RegExp>();

/** Runs `match`, which applies `pattern` to `subject`. Throws LimitExceeded when the pattern would backtrack for too long. */
export function withinSteps<T>(pattern: RegExp, subject: string, match: () => T): T {
  if (isQuick(pattern, subject.length)) return match();
  if (!tooSlow.has(pattern)) {
    const budget = MAX_STEPS + STEPS_PER_CHARACTER * subject.length;
    const steps = stepsToSearch(pattern, subject, budget);
    work.done += Math.min(steps, budget);
    if (steps <= budget) return match();
    tooSlow.add(pattern);
  }
  throw new LimitExceeded(`the regular expression ${String(pattern).slice(0, 60)} takes too long`);
}

const costs = new WeakMap<RegExp, { loops: number; choices: number }>();

/** A rough upper bound on backtracking, to spare ordinary patterns the counting. */
function isQuick(pattern: RegExp, length: number): boolean {
  let cost = costs.get(pattern);
  if (!cost) {
    const bare = pattern.source.replace(/\\./g, 'x').replace(/\[[^\]]*\]/g, 'x');
    const count = (part: RegExp): number => bare.match(part)?.length ?? 0;
    const choices = /\)[*+{]/.test(bare) ? Infinity : 2 ** count(/[?(]/g) * (count(/\|/g) + 1);
    costs.set(pattern, (cost = { loops: count(/[*+{]/g), choices }));
  }
  const bound = (length + 1) ** (cost.loops + 1) * cost.choices;
  if (bound < 5e7) work.done += bound >> 10;
  return bound < 5e7;
}

/** `pattern.test(subject)`, free of the state that a `g` or `y` flag keeps. */
export function testPattern(pattern: RegExp, subject: string): boolean {
  return withinSteps(pattern, subject, () => subject.search(pattern) >= 0);
}
