// Which entries of a lock file stand in the way of the install. All others keep their versions.
import path from 'node:path';
import { type Lock, type Locked, reachedFrom, recordAt } from '../project/lock/lock.js';
import type { NpmLock } from '../project/lock/npm.js';
import type { YarnEntry } from '../project/lock/yarn.js';
import { isRange, lowestOf } from '../project/versions/semver.js';
import { type Declared, declaredIn, importerOf, type Manifests, manifestsOnDisk } from './declared.js';
import type { Manager } from '../project/install.js';
import { accepts } from './registry.js';

/** Indirect releases that do not run on a current Node or beside webpack 5, though later ones in their ranges do. */
const CANNOT_RUN: [name: string, range: string, why: string][] = [
  ['loader-utils', '>=2.0.0 <2.0.4', 'hashes with MD4, which Node 17 and later refuse'],
  ['upath', '>=1.0.0 <1.0.5', 'accepts no Node after 9'],
  ['@babel/helper-compilation-targets', '>=7.8.0 <7.8.7', 'has an `exports` field that Node 13 and later refuse'],
  ['postcss', '>=8.0.0 <8.2.4', 'has an `exports` field that Node 17 and later refuse'],
];

type Wanted = Pick<Declared, 'folder' | 'name'>;

export interface Stale {
  entries: Set<Locked>;
  /** For each entry that goes for a fault of its own, a sentence without its full stop. */
  reasons: string[];
}

/** `roots` are the packages that were migrated. Those that are `named` go wherever they are. */
export function staleEntries(lock: Lock, manager: Manager, roots: string[], named: string[] = []): Stale {
  const importers = manager.kind === 'npm' ? (lock as NpmLock).importers() : [''];
  const manifests = manifestsOnDisk([...roots, ...importers.map((each) => path.join(manager.folder, each))]);
  const declared = declaredIn(manifests, manager, lock);
  const faulty = lock.packages().flatMap((entry) => {
    const [, , why] = CANNOT_RUN.find(([name, range]) => name === entry.name && accepts(range, entry.version)) ?? [];
    return why ? { entry, reason: `\`${entry.name}\` ${entry.version} ${why}` } : [];
  });
  const entries = new Set([
    ...faulty.map(({ entry }) => entry),
    ...lock.packages().filter((e) => named.includes(e.name)),
  ]);
  const moved = declared.filter(({ kept, range }) => !kept && isRange(range));
  const outdated =
    manager.kind === 'npm'
      ? inNpmLock(lock, manager, [...declared, ...offered(manifests, declared)], moved)
      : inYarnLock(lock, moved);
  for (const entry of outdated) entries.add(entry);
  return { entries, reasons: [...new Set(faulty.map(({ reason }) => reason))] };
}

/** npm installs the peers of the project's own packages too. */
const offered = (manifests: Manifests, declared: Declared[]): Wanted[] =>
  [...manifests].flatMap(([folder, data]) =>
    Object.keys(recordAt(data.peerDependencies))
      .filter((name) => !declared.some((each) => each.name === name))
      .map((name) => ({ folder, name })),
  );

/** Yarn replaces what moved by itself, but not an entry that also answers a range such as `*`, or every range. */
function inYarnLock(lock: Lock, moved: Declared[]): Locked[] {
  return (lock.packages() as YarnEntry[]).filter((entry) =>
    moved.some(
      ({ name, range }) =>
        name === entry.name &&
        !accepts(range, entry.version) &&
        entry.ranges?.some((each) => each === '' || (isRange(each) && accepts(each, '9999.0.0'))),
    ),
  );
}

/** npm holds each new package against all the old ones that are still listed, and stops at the first that objects. */
function inNpmLock(lock: Lock, manager: Manager, declared: Wanted[], moved: Declared[]): Locked[] {
  const entryOf = ({ folder, name }: Wanted): Locked[] => [lock.direct(importerOf(manager, folder), name) ?? []].flat();
  const staying = new Set(declared.filter((each) => !moved.some((other) => other === each)).flatMap(entryOf));
  const gone = new Set(moved.flatMap(entryOf).filter((entry) => !staying.has(entry)));
  // One of the workspace's packages may keep the copy at the top that another leaves.
  const objects = (entry: Locked): boolean =>
    Object.entries(entry.peers ?? {}).some(([name, range]) => {
      const peer = lock.child(entry, name);
      const wanted = moved.find((each) => each.name === name)?.range;
      return (
        peer && gone.has(peer) && wanted !== undefined && isRange(range) && !accepts(range, lowestOf(wanted) ?? '0.0.0')
      );
    });
  const follows = (parent: Locked): string[] => {
    const peers = Object.keys(parent.peers ?? {}).filter((name) => !parent.optionalPeers.includes(name));
    return gone.has(parent) ? [] : [...Object.keys(parent.dependencies), ...peers];
  };
  const reached = reachedFrom(lock, staying, follows);
  return lock
    .packages()
    .filter((entry) => gone.has(entry) || !reached.has(entry) || (!staying.has(entry) && objects(entry)));
}
