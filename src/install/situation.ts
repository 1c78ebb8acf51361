// All that the steps of an install know of one package of the project.
import type { Lock, PackageFacts } from '../project/lock/lock.js';
import { isRange } from '../project/versions/semver.js';
import type { Declared } from './declared.js';
import type { Manager } from '../project/install.js';
import { runsOn } from './node-fit.js';
import { accepts, type Published, type ReleasesOf } from './registry.js';
import type { Settings } from './settings.js';

export interface Situation {
  /** The package's folder. */
  root: string;
  manager: Manager;
  settings: Settings;
  releasesOf: ReleasesOf;
  /** By name, from the nearest package.json that has it. */
  declared: ReadonlyMap<string, Declared>;
  /** The overrides or resolutions of the package.json that the manager reads them from. */
  overrides: Record<string, unknown>;
  lock: Lock | undefined;
  /** The lock file as it was before the run. */
  oldLock: Lock | undefined;
  /** The packages whose ranges this run has changed or added. */
  changed: ReadonlySet<string>;
  /** The Node versions that every new package must run on: the project's, and the running one. */
  nodes: string[];
  /** A warning about an indirect package's `engines` is no reason to pass over a major. */
  isLenient?: boolean;
  isBad(name: string, version: string): boolean;
  /** A build will be compared afterwards, so it can show whether a package works beside a peer that it does not name. */
  willVerify: boolean;
}

export const isBundler = (name: string): boolean => name === 'webpack' || name === '@rspack/core';

/** Part of the build and not of the application, so that a migration may move it. */
export const isTool = ({ name, peers = {} }: Pick<PackageFacts, 'name' | 'peers'>): boolean =>
  Object.keys(peers).some(isBundler) || /webpack|rspack|-loader$/.test(name);

/** What loaders run. These decide what the sources mean, so they move only within their ranges. */
const COMPILER =
  /^(@babel\/|@swc\/|babel-|postcss|eslint|stylelint|(typescript|less|sass|stylus|coffeescript|autoprefixer|esbuild)$)/;

/** The releases that a declared package may move to, newest first. */
export async function candidatesFor(situation: Situation, now: PackageFacts): Promise<Published[]> {
  const { name } = now;
  const { declared, changed, nodes, oldLock } = situation;
  const range = declared.get(name)?.range ?? '';
  const isFree = isTool(now) || changed.has(name);
  if (isBundler(name) || !isRange(range) || !(isFree || COMPILER.test(name))) return [];
  // A step back may not go behind what the project had.
  const floor = `>=${(changed.has(name) ? oldLock?.direct('', name)?.version : now.version) ?? '0.0.0'}`;
  return ((await situation.releasesOf(name)) ?? []).filter(
    (release) =>
      !release.isEarly &&
      accepts(floor, release.version) &&
      (isFree || accepts(range, release.version)) &&
      runsOn(release, nodes) &&
      !situation.isBad(name, release.version),
  );
}
