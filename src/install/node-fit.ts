// Follows a release's dependencies through the registry, for those that do not run on the project's Node.
import type { PackageFacts } from '../project/lock/lock.js';
import { isRange } from '../project/versions/semver.js';
import { accepts, pickedFor, type ReleasesOf } from './registry.js';

/** An indirect package whose newest release does not run, and an older one in its range that does. */
export interface Pin {
  parent: string;
  misfit: PackageFacts;
  fit: PackageFacts;
}

export interface Fit {
  pins: Pin[];
  /** A package that it needs, of which no release in range runs. */
  stuck?: PackageFacts;
}

export const runsOn = ({ node }: PackageFacts, nodes: string[]): boolean =>
  node === undefined || !isRange(node) || nodes.every((version) => accepts(node, version));

/** `isLocked` tells the ranges that the lock file already answers. */
export async function fitOf(
  release: PackageFacts,
  nodes: string[],
  releasesOf: ReleasesOf,
  isLocked: (name: string, range: string) => boolean,
): Promise<Fit> {
  const fit: Fit = { pins: [] };
  const seen = new Set<string>();
  const visit = async (parent: PackageFacts): Promise<void> => {
    if (seen.size === seen.add(`${parent.name}@${parent.version}`).size) return;
    const wanted = Object.entries(parent.dependencies).filter(
      ([name, range]) => isRange(range) && !isLocked(name, range),
    );
    await Promise.all(
      wanted.map(async ([name, range]) => {
        const releases = (await releasesOf(name)) ?? [];
        const picked = pickedFor(range, releases);
        if (!picked || runsOn(picked, nodes)) return picked && visit(picked);
        const older = pickedFor(
          range,
          releases.filter((each) => runsOn(each, nodes)),
        );
        if (!older) return void (fit.stuck = [fit.stuck ?? picked, picked].sort(byName)[0]);
        fit.pins.push({ parent: parent.name, misfit: picked, fit: older });
        return visit(older);
      }),
    );
  };
  await visit(release);
  // Answers come in any order.
  fit.pins.sort((a, b) => byName(a.fit, b.fit) || (a.parent < b.parent ? -1 : 1));
  return fit;
}

const byName = (a: PackageFacts, b: PackageFacts): number => (a.name < b.name ? -1 : Number(a.name > b.name));
