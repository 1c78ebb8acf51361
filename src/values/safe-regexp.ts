import vm from 'node:vm';
import { LimitExceeded } from './guard.js';

const tooSlow = new Set<string>();
/** In milliseconds. It shrinks as slow patterns turn up, so that many of them cannot add up to a long wait. */
const timeout = (): number => Math.ceil(250 / Math.max(1, tooSlow.size / 2) ** 2);
let timed: { script: vm.Script; context: vm.Context } | undefined;

/** Runs `match`, which applies `pattern` to `subject`. Throws LimitExceeded when the pattern backtracks for too long. */
export function withinTime<T>(pattern: RegExp, subject: string, match: () => T): T {
  if (isQuick(pattern.source, subject.length)) return match();
  if (!tooSlow.has(pattern.source)) {
    // Only `vm` can interrupt a running match. It runs our own callback, never text from a config.
    timed ??= { script: new vm.Script('match()'), context: vm.createContext({}) };
    timed.context.match = match;
    try {
      return timed.script.runInContext(timed.context, { timeout: timeout() }) as T;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      tooSlow.add(pattern.source);
    }
  }
  throw new LimitExceeded(`the regular expression ${String(pattern).slice(0, 60)} takes too long`);
}

/** A rough upper bound on backtracking, to spare ordinary patterns the cost of a timer. */
function isQuick(source: string, length: number): boolean {
  const bare = source.replace(/\\./g, 'x').replace(/\[[^\]]*\]/g, 'x');
  if (/\)[*+{]/.test(bare)) return false;
  const count = (pattern: RegExp): number => bare.match(pattern)?.length ?? 0;
  return (length + 1) ** (count(/[*+{]/g) + 1) * 2 ** count(/[?(]/g) * (count(/\|/g) + 1) < 5e7;
}

/** `pattern.test(subject)`, free of the state that a `g` or `y` flag keeps. */
export function testPattern(pattern: RegExp, subject: string): boolean {
  return withinTime(pattern, subject, () => subject.search(pattern) >= 0);
}
