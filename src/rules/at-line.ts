// What `--at FILE:LINE` points to.
import type { Origin } from '../source/source-file.js';
import { contains, locationOf } from '../source/syntax.js';
import type { ChainPart } from '../values/chain.js';
import type { CallTrail } from '../values/value.js';
import type { Rule } from './rule-tree.js';
import type { UseItem } from './use-items.js';

export interface Line {
  /** Absolute. */
  file: string;
  line: number;
}

type Places<T> = (candidate: T) => (Origin | undefined)[];

const startsOn = (place: Origin, line: number): boolean => locationOf(place).line === line;

const holds = (place: Origin, at: Line): boolean =>
  place.file.path === at.file && locationOf(place).line <= at.line && at.line <= (place.node.loc?.end.line ?? 0);

/** The calls that describe a chain's rule or use item, without those on the rules inside it. */
function chainCalls(part: ChainPart | undefined): Origin[] {
  const describes = (on?: ChainPart): boolean => on === part || (!!on && on.kind !== 'rule' && describes(on.parent));
  const calls = part?.chain.calls ?? [];
  return calls.filter(({ on, gives, method }) => method !== 'end' && describes(gives ?? on)).map(({ site }) => site);
}

/** The innermost candidates at a line. One that starts there wins over one that only ends there, as at `}, {`. */
export function innermost<T>(candidates: T[], places: Places<T>, at: Line, mustStart = false): T[] {
  const held = candidates.flatMap((candidate) =>
    places(candidate).flatMap((place) => (place && holds(place, at) ? [{ candidate, place }] : [])),
  );
  const starting = held.filter(({ place }) => startsOn(place, at.line));
  const hits = starting.length > 0 || mustStart ? starting : held;
  const inner = hits.filter(
    ({ place }) => !hits.some((other) => other.place.node !== place.node && contains(place.node, other.place.node)),
  );
  return [...new Set(inner.map(({ candidate }) => candidate))];
}

/** The calls that made a value, without those that it is written inside. */
function callsThatMade({ via, origin }: { via?: CallTrail; origin?: Origin }): Origin[] {
  const calls: Origin[] = [];
  for (let trail = via; trail; trail = trail.outer) calls.push(trail.call);
  return calls.filter((call) => !(origin?.file === call.file && contains(call.node, origin.node)));
}

const ownPlaces: Places<Rule> = (rule) => [rule.value.origin, rule.entry.site, ...chainCalls(rule.value.chain)];

/** Those of `candidates` at a line. `all` holds every rule, since a line inside a nested rule is not its parent's. */
export function rulesAt(candidates: Rule[], all: Rule[], at: Line): Rule[] {
  const starting = innermost(candidates, ownPlaces, at, true);
  if (starting.length > 0) return starting;
  const direct = innermost(all, ownPlaces, at);
  const found = direct.length > 0 ? direct : innermost(all, (rule) => callsThatMade(rule.value), at);
  return candidates.filter((rule) => found.includes(rule));
}

/** The use items that are themselves written at a line. */
export function useItemsAt(candidates: UseItem[], at: Line): UseItem[] {
  const places: Places<UseItem> = ({ holder, rule, loader, entry }) => [
    holder === rule.value ? undefined : holder?.origin,
    loader.origin,
    entry.site,
    ...chainCalls(holder === rule.value ? undefined : holder?.chain),
  ];
  return innermost(candidates, places, at);
}
