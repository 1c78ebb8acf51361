// Finds the changes that left a config invalid, by replaying the rounds that made them. A sound run replays nothing.
import type { Evaluation, Throw } from '../evaluate/evaluation.js';
import { textOf } from '../source/syntax.js';
import { asWritten, NEVER } from '../values/guard.js';
import type { Change } from './change.js';

export interface Round {
  /** Puts the files back as they were before it. */
  goBack(): void;
  changes: Change[];
}

/** Each fault is its message, which stays the same while lines move. */
export interface Faults {
  /** Errors that loading a config ends in, on any branch. */
  throws: ReadonlySet<string>;
  /** What the target or a package would reject. */
  rejections: ReadonlySet<string>;
}

export function throwsIn(evaluations: Evaluation[]): Map<string, Throw> {
  const throws = evaluations.flatMap((each) => each.throws).filter(({ when }) => asWritten(when) !== NEVER);
  return new Map(
    throws.map((at) => [`\`${textOf(at).split('\n', 1)[0]?.trim()}\` throws when the config is loaded.`, at]),
  );
}

/** Code that threw before and has been edited is no new error, so their number has to grow. */
export function newThrows(before: ReadonlySet<string>, evaluations: Evaluation[]): Map<string, Throw> {
  const now = throwsIn(evaluations);
  return new Map(now.size > before.size ? [...now].filter(([message]) => !before.has(message)) : []);
}

/** Each costs some evaluations. Those beyond stay manual items. */
const MAX_FAULTS = 8;

/** Halves its way to a step that has the fault while the one before has not. Step 0 lacks it, and `end` has it. */
function firstStepWith(end: number, hasFault: (step: number) => boolean): number {
  let [sound, broken] = [0, end];
  while (broken - sound > 1) {
    const middle = (sound + broken) >> 1;
    if (hasFault(middle)) broken = middle;
    else sound = middle;
  }
  return broken;
}

/**
 * The changes to take back, each with the fault that it brought. `replay` makes the first changes of a round.
 * A change that also cured a rejection stays: it has only uncovered the next one, which is a manual item.
 */
export function culpritsAmong(
  rounds: Round[],
  atEnd: Faults,
  replay: (round: Round, count: number) => Faults,
): Map<Change, string> {
  const steps = rounds.flatMap((round) => round.changes.map((change, index) => ({ round, change, index })));
  const known = new Map([[steps.length, atEnd]]);
  const after = (count: number): Faults => {
    const next = steps[count];
    const faults = known.get(count) ?? (next ? replay(next.round, next.index) : atEnd);
    known.set(count, faults);
    return faults;
  };
  const culprits = new Map<Change, string>();
  for (const kind of ['throws', 'rejections'] as const) {
    // A config that throws cannot be read to its end, so its other faults mean nothing yet.
    if (culprits.size > 0) break;
    for (const fault of [...atEnd[kind]].filter((each) => !after(0)[kind].has(each)).slice(0, MAX_FAULTS)) {
      const count = firstStepWith(steps.length, (step) => after(step)[kind].has(fault));
      const change = steps[count - 1]?.change;
      const cures = kind === 'rejections' && [...after(count - 1)[kind]].some((each) => !after(count)[kind].has(each));
      // A new version in package.json changes what is judged, not the config.
      if (change && !cures && change.transform.stage !== 'manifest') culprits.set(change, fault);
    }
  }
  return culprits;
}
