import type { Remedy } from '../remedy.js';
import type { Situation } from '../situation.js';

/** A known reason for which an install, a build or a page fails. */
export interface Cause {
  /** In the output. Each match is one case of the cause. */
  sign: RegExp;
  /**
   * Ways to deal with it, best first. The first that has not been tried is taken, so advice, which changes nothing,
   * comes last. `output` runs from the match on.
   */
  ways(match: Groups, situation: Situation, output: string): Way[] | Promise<Way[]>;
}

export type Groups = Record<string, string>;
/** Steps that are taken together. */
export type Way = Remedy | Remedy[];

/** Matches a package's name. */
export const NAME = String.raw`(?:@[\w.-]+\/)?\w[\w.-]*`;

export const sign = (text: TemplateStringsArray, ...parts: string[]): RegExp =>
  new RegExp(String.raw(text, ...parts), 'gm');

/** A failing build repeats itself, and a few cases are enough for one round. */
const MAX_CASES = 12;

/** For each case of the first cause that has one, the best way that `tried` lacks. It is added there. */
export async function remediesFor(
  causes: Cause[],
  output: string,
  situation: Situation,
  tried: Set<string>,
): Promise<Remedy[] | undefined> {
  const keyOf = (way: Way): string => JSON.stringify(way, (key, value: unknown) => (key === 'why' ? undefined : value));
  for (const cause of causes) {
    const matches = [...output.matchAll(cause.sign)].map((match) => [JSON.stringify(match.groups), match] as const);
    const chosen = new Map<string, Way>();
    for (const match of [...new Map(matches.reverse()).values()].reverse().slice(0, MAX_CASES)) {
      const ways = await cause.ways({ ...match.groups }, situation, output.slice(match.index));
      const way = ways.find((each) => [each].flat().length > 0 && !tried.has(keyOf(each)));
      if (way) chosen.set(keyOf(way), way);
    }
    for (const key of chosen.keys()) tried.add(key);
    if (chosen.size > 0) return [...chosen.values()].flat();
  }
  return undefined;
}
