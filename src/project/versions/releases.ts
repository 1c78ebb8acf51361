// What the planner is told about a package's releases. The facts themselves are in transforms/packages.
import { inRange, rangesOverlap } from './semver.js';

/** Package names, each with a range. */
export type Ranges = Record<string, string>;

export interface Release {
  version: string;
  /** The webpack versions to choose it for. Without it, all. */
  webpack?: string;
  /** The oldest Node that it runs on. */
  node?: string;
  /** The oldest Node that its own dependencies accept, which matters where the installer insists on that. */
  strictNode?: string;
  /** Packages that are never moved for this one's sake: the release is passed over if the project's is out of range. */
  fits?: Ranges;
  /** Packages that are added, or moved into range, along with it. */
  needs?: Ranges;
  /** Like `needs`, but only moved, never added. */
  lifts?: Ranges;
  /** Indirect packages whose later releases need Node `below`, each with one that does not. */
  pins?: { name: string; version: string; below: string }[];
}

export interface BadRelease {
  /** A range, such as `5.114.x`. */
  versions: string;
  /** What goes wrong with them. */
  why: string;
}

export interface Releases {
  /** The releases to choose from, newest first. */
  releases?: Release[];
  /**
   * The versions that can stay when webpack moves, by its major afterwards. With no range for 5, those of the
   * chosen release's major can; with none for an earlier major, all can.
   */
  keep?: Partial<Record<number, string>>;
  /** The last major whose changes are known, such as `7` or `'0.6'`, if `releases` ends earlier. `upgrade` goes that far. */
  knownThrough?: number | string;
  /** The releases that `upgrade` raises it to when a peer needs more. */
  forPeers?: string[];
  /** Never chosen, and no range that is written lets an install reach them. */
  bad?: BadRelease[];
  /** For another bundler, the versions whose optional peer leaves out its current major, so that npm refuses them. */
  refuses?: Ranges;
  /** For a package that compiles at install: the newest Node that each of its majors compiles on. */
  lastNode?: Partial<Record<number, number>>;
}

export type ReleaseTable = ReadonlyMap<string, Releases>;

/** The first fault among the versions that a range, or one version, allows. */
export const faultIn = (table: ReleaseTable, name: string, range: string): BadRelease | undefined =>
  table.get(name)?.bad?.find(({ versions }) => rangesOverlap(range, versions));

/** A package's sound releases that go with a version of webpack, newest first. */
export const releasesFor = (table: ReleaseTable, name: string, webpack: string): Release[] =>
  (table.get(name)?.releases ?? []).filter(
    (release) => inRange(webpack, release.webpack ?? '*') && !faultIn(table, name, release.version),
  );

/** The release to move to in a major of webpack. */
export const lastWebpack = (table: ReleaseTable, major: number): string =>
  releasesFor(table, 'webpack', `${major}.0.0`)[0]?.version ?? `${major}.0.0`;
