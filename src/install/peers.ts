// Finds releases that accept one another as peers, and moves as little as it can to get there.
import lt from 'semver/functions/lt.js';
import type { PackageFacts } from '../project/lock/lock.js';
import { isRange, majorOf } from '../project/versions/semver.js';
import { accepts, type Published } from './registry.js';

export interface Conflict {
  wanter: PackageFacts;
  peer: PackageFacts;
  /** What the wanter asks of the peer. */
  range: string;
}

/** A release for each of the project's packages. */
export type Selection = ReadonlyMap<string, PackageFacts>;

export interface Freedom {
  /** The releases that the package may move to, newest first. */
  candidates(name: string): Promise<Published[]>;
  /** The range in package.json, within which a move costs nothing. */
  rangeOf(name: string): string;
}

export interface Solution {
  selection: Selection;
  /** For each package that moved, the conflict that it gave way to. */
  moved: Map<string, Conflict>;
  unsettled: Conflict[];
}

/** How many packages may move for the sake of one conflict. */
const MAX_CHAIN = 4;

export const keyOf = ({ wanter, peer }: Conflict): string => `${wanter.name} ${peer.name}`;

export function conflictsIn(selection: Selection): Conflict[] {
  return [...selection.values()].flatMap((wanter) =>
    Object.entries(wanter.peers ?? {}).flatMap(([name, range]) => {
      const peer = selection.get(name);
      return peer && isRange(range) && !accepts(range, peer.version) ? { wanter, peer, range } : [];
    }),
  );
}

/** Settles the conflicts that `matters` picks. No move may leave a conflict that was not there. */
export async function solve(
  start: Selection,
  freedom: Freedom,
  matters: (conflict: Conflict) => boolean,
): Promise<Solution> {
  let state: Omit<Solution, 'unsettled'> = { selection: start, moved: new Map() };
  for (const key of conflictsIn(start).filter(matters).map(keyOf)) {
    const others = new Set(conflictsIn(state.selection).map(keyOf));
    if (others.delete(key)) state = (await search(state, freedom, others, [])) ?? state;
  }
  return { ...state, unsettled: conflictsIn(state.selection) };
}

async function search(
  state: Omit<Solution, 'unsettled'>,
  freedom: Freedom,
  tolerated: ReadonlySet<string>,
  chain: string[],
): Promise<Omit<Solution, 'unsettled'> | undefined> {
  const conflict = conflictsIn(state.selection).find((each) => !tolerated.has(keyOf(each)));
  if (!conflict) return state;
  for (const release of chain.length < MAX_CHAIN ? await movesFor(conflict, freedom, chain) : []) {
    const selection = new Map(state.selection).set(release.name, release);
    const moved = new Map(state.moved).set(release.name, conflict);
    const found = await search({ selection, moved }, freedom, tolerated, [...chain, release.name]);
    if (found) return found;
  }
  return undefined;
}

/** The newest release of each major that ends the conflict, cheapest first. */
async function movesFor({ wanter, peer, range }: Conflict, freedom: Freedom, fixed: string[]): Promise<Published[]> {
  const moves = async (from: PackageFacts, ends: (release: Published) => boolean): Promise<[Published, number][]> => {
    const releases = fixed.includes(from.name) ? [] : (await freedom.candidates(from.name)).filter(ends);
    const lines = new Map(releases.toReversed().map((release) => [lineOf(release.version), release]));
    return [...lines.values()].map((release) => [release, costOf(from, release, freedom.rangeOf(from.name))]);
  };
  const asked = (release: Published): string | undefined => release.peers?.[peer.name];
  const all = [
    // An older release that names no range has only not heard of the peer yet.
    ...(await moves(wanter, (release) =>
      asked(release) === undefined
        ? lt(wanter.version, release.version, { loose: true })
        : accepts(asked(release) as string, peer.version),
    )),
    ...(await moves(peer, ({ version }) => accepts(range, version))),
  ];
  return all.sort(([, a], [, b]) => a - b).map(([release]) => release);
}

/** Before 1.0, each minor is a major. */
export const lineOf = (version: string): number => majorOf(version) || Number(version.split('.')[1]) / 1000;

function costOf(from: PackageFacts, to: Published, range: string): number {
  if (accepts(range, to.version)) return 0;
  const distance = lineOf(to.version) - lineOf(from.version);
  return distance >= 0 ? 1 + distance : 100 - distance;
}
