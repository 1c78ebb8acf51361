import {
  all,
  ALWAYS,
  and,
  asWritten,
  factsOf,
  type Guard,
  implies,
  NEVER,
  not,
  or,
  overlaps,
  unless,
} from './guard.js';

interface Claim {
  text: string;
  guard: Guard;
}

const MAX_ALTERNATIVES = 4;
const MAX_FACTS = 12;

/** A guard in words, such as `argv.mode === 'production' and not env.legacy`. Empty when it always holds, or follows from `given`. */
export function describeGuard(condition: Guard, given = ALWAYS): string {
  const within = asWritten(given);
  const guard = and(asWritten(condition), within);
  if (guard === within) return '';
  if (guard === NEVER) return 'never';
  const facts = factsOf(guard);
  const vague = `some values of ${facts.length} unknown tests`;
  if (facts.length > MAX_FACTS) return vague;
  const claims = facts.flatMap(({ kind, text, opposite, meaning }) => [
    { text: kind === 'doubt' ? 'its condition holds' : text, guard: meaning },
    { text: kind === 'doubt' ? 'an earlier rule does not match' : opposite, guard: not(meaning) },
  ]);
  const alternatives: string[] = [];
  for (let left = guard; left !== NEVER;) {
    const enough = sufficientClaims(claims, left, or(guard, not(within)));
    if (!enough || alternatives.length === MAX_ALTERNATIVES) return vague;
    alternatives.push([...new Set(enough.map(({ text }) => text))].join(' and '));
    left = unless(left, conjunction(enough));
  }
  return [...new Set(alternatives)].join(', or ');
}

const conjunction = (claims: Claim[]): Guard => all(claims.map(({ guard }) => guard));

/** A short list of claims that guarantees `goal` and covers some of `left`. */
function sufficientClaims(claims: Claim[], left: Guard, goal: Guard): Claim[] | undefined {
  let chosen: Claim[] = [];
  for (const claim of claims) {
    if (!overlaps(left, claim.guard)) continue;
    left = and(left, claim.guard);
    chosen.push(claim);
  }
  if (!implies(conjunction(chosen), goal)) return undefined;
  for (const claim of chosen) {
    const others = chosen.filter((other) => other !== claim);
    if (implies(conjunction(others), goal)) chosen = others;
  }
  return chosen;
}

/** Why a guard is neither ALWAYS nor NEVER, leaving out plain branches. */
export function doubtsIn(guard: Guard): string[] {
  return [...new Set(factsOf(guard).flatMap((fact) => (fact.kind === 'branch' ? [] : [fact.text])))];
}
