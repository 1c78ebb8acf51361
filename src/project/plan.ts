import type { Destination } from './destination.js';
import type { Evidence } from './evidence.js';
import type { HostInUse } from './hosts.js';
import type { Choice } from './versions/choose.js';
import type { Versions } from './versions/current.js';
import type { ProjectNode } from './versions/node-version.js';

/** Where a migration starts and ends, for webpack and for each other package. */
export interface Plan {
  /** webpack's major now. */
  from: number;
  /** webpack's major afterwards. A move to another bundler passes through 5. */
  to: number;
  /** The bundler that takes webpack's place, if one does. */
  target?: Destination;
  native: boolean;
  evidence: Evidence;
  node: ProjectNode;
  /** The hosts that do not run the target. Transforms do not see their files. */
  held: HostInUse[];
  /** Every config belongs to a host that brings its own webpack, loaders and dev server. */
  hosted: boolean;
  /** The project's node-sass cannot be installed on its Node, so `sass` takes its place and `after` has none. */
  replacesNodeSass: boolean;
  /** Whether package.json, or the workspace root's, declared the package before any edit. */
  has(name: string): boolean;
  /** The package as the project has it. */
  current: Versions;
  /** What stands behind `after`. Its `unmet` tells when no release fits the project's other packages. */
  choice(name: string): Choice | undefined;
  /** The version that the config was written for, as `x.y.z`. Undefined when the project does not have the package. */
  before(name: string): string | undefined;
  /** The version that the project will have, or would get if a transform added the package. */
  after(name: string): string | undefined;
  /** Whether this run may change the package's version: since webpack moves, on request, or for another's sake. */
  mayMove(name: string): boolean;
  /** Whether the package is at `version` or later afterwards. Takes `7` as well as `5.108.0`. For syntax that is rejected. */
  reaches(name: string, version: string | number): boolean;
  /** Whether it reaches `version` and was not there before. A version that is not known counts as old. */
  crosses(name: string, version: string | number): boolean;
  /** Whether it crosses `version` by this run's doing. For defaults that changed. */
  passes(name: string, version: string | number): boolean;
}
