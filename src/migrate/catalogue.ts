// What the runner is handed: all that is known of packages and targets, and the transforms in their order.
import type { Destination } from '../project/destination.js';
import type { Project } from '../project/project.js';
import type { MigrateOptions } from './result.js';
import type { KnownPackage, Scheduled } from './transform.js';

export interface Target extends Destination {
  /** The options that choose it. Naming one of its transforms in `--only` implies them. */
  chosenBy: Pick<MigrateOptions, 'to' | 'native'>;
  /** Whether the project is there already, so that it is the target when none is given. */
  isInUse?(project: Project): boolean;
  /** webpack's own transforms and those of packages do not run. */
  alone?: boolean;
  /** It changes only the scripts of package.json, so no install is due afterwards. */
  keepsPackages?: boolean;
  /** The kind of config that it is for. Other configs, and packages without one, are passed over. */
  onlyFor?: { file: RegExp; name: string };
  /** The ids of other transforms that run whenever one of its own does, such as `dependencies`. */
  alongWith?: string[];
  transforms: Scheduled[];
}

export interface Catalogue {
  packages: ReadonlyMap<string, KnownPackage>;
  targets: Target[];
  /** Within a stage, the earlier of two changes that overlap wins. */
  transforms: Scheduled[];
}
