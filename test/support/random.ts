/** A seeded source of choices, for generators that are easier to write as plain code than as arbitraries. */
export function randomFrom(seed: number) {
  let state = Math.imul(seed + 1, 2654435761) || 1;
  const below = (limit: number) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
  const pick = <T>(...choices: T[]): T => choices[below(choices.length)];
  return {
    below,
    pick,
    chance: (percent: number) => below(100) < percent,
    /** Calls one of the functions. */
    oneOf: (...choices: (() => string)[]): string => pick(...choices)(),
    some: <T>(least: number, most: number, make: () => T): T[] =>
      Array.from({ length: least + below(most - least + 1) }, make),
  };
}

export type Random = ReturnType<typeof randomFrom>;

/** The seeds of a property test. FUZZ_FROM and FUZZ_RUNS choose others, for a longer hunt. */
export function seeds(usual: number): number[] {
  const from = Number(process.env.FUZZ_FROM ?? 0);
  return Array.from({ length: Number(process.env.FUZZ_RUNS ?? usual) }, (_, at) => from + at);
}

/** Drops each line without which the program still fails. */
export function shrink(text: string, fails: (text: string) => boolean): string {
  const stillFails = (lines: string[]) => {
    try {
      return fails(lines.join('\n'));
    } catch {
      return false;
    }
  };
  let lines = text.split('\n');
  for (let at = lines.length - 1; at >= 0; at -= 1)
    if (stillFails(lines.toSpliced(at, 1))) lines = lines.toSpliced(at, 1);
  return lines.join('\n');
}
