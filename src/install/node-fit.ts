// Follows a release's dependencies through the registry, for those that do not run on the project's Node.
import type { PackageFacts } from '../project/lock/lock.js';
import { isRange } from '../project/versions/semver.js';
import { accepts, pickedFor, type ReleasesOf } from './registry.js';

/** An indirect package that has to stay behind the newest release in its range. */
export interface Pin {
  parent: string;
  fit: PackageFacts;
  /** The release that does not run: a later one of this package, or one that those need. */
  misfit: PackageFacts;
}

export interface Fit {
  pins: Pin[];
  /** A release that does not run, and that no choice within the ranges avoids. */
  stuck?: PackageFacts;
}

export const runsOn = ({ node }: PackageFacts, nodes: string[]): boolean =>
  node === undefined || !isRange(node) || nodes.every((version) => accepts(node, version));

/** Each walk rules out at least one range, and a package has only so many releases that differ. */
const MAX_WALKS = 50;

/** `isDecided` tells the ranges that the lock file or an override already answers. */
export async function fitOf(
  release: PackageFacts,
  nodes: string[],
  releasesOf: ReleasesOf,
  isDecided: (name: string, range: string) => boolean,
): Promise<Fit> {
  /** The ranges in which no release will do, each with the misfit that is to blame. */
  const dead = new Map<string, PackageFacts>();
  const misfitUnder = ({ dependencies }: PackageFacts): PackageFacts | undefined =>
    Object.entries(dependencies)
      .map(([name, range]) => dead.get(`${name}@${range}`))
      .find(Boolean);
  const misfitOf = (each: PackageFacts): PackageFacts | undefined => (runsOn(each, nodes) ? misfitUnder(each) : each);

  async function visit(parent: PackageFacts, seen: Set<PackageFacts>, pins: Pin[]): Promise<void> {
    if (seen.size === seen.add(parent).size) return;
    const open = Object.entries(parent.dependencies).filter(
      ([name, range]) => isRange(range) && !isDecided(name, range),
    );
    await Promise.all(
      open.map(async ([name, range]) => {
        const releases = (await releasesOf(name)) ?? [];
        const picked = pickedFor(range, releases);
        const misfit = picked && misfitOf(picked);
        const fit = misfit
          ? pickedFor(
              range,
              releases.filter((each) => !misfitOf(each)),
            )
          : picked;
        if (misfit && fit) pins.push({ parent: parent.name, fit, misfit });
        if (misfit && !fit) dead.set(`${name}@${range}`, misfit);
        if (fit) await visit(fit, seen, pins);
      }),
    );
  }

  for (let walk = 1; ; walk += 1) {
    const pins: Pin[] = [];
    const known = dead.size;
    await visit(release, new Set(), pins);
    const stuck = misfitUnder(release) ?? (walk === MAX_WALKS ? [...dead.values()][0] : undefined);
    if (stuck) return { pins: [], stuck };
    // Answers come in any order.
    if (dead.size === known)
      return { pins: pins.sort((a, b) => (a.fit.name + a.parent < b.fit.name + b.parent ? -1 : 1)) };
  }
}
