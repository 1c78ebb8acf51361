import type { VersionOptions } from '../project/plan-for.js';
import type { TargetName } from '../project/target-names.js';
import type { InputError, Location } from '../source/errors.js';
import type { FileChange } from '../source/workspace.js';

export interface Finding {
  /** `change`: it was made. `manual`: a person must act. `note`: worth knowing. */
  kind: 'change' | 'manual' | 'note';
  /** The transform's id. */
  id: string;
  /** What changed, or what is wrong, and why. Code stands in backticks. */
  message: string;
  /** For a manual item: what to do. */
  next?: string;
  /** For a change, in the file as it was; otherwise in the file as it is afterwards. */
  location: Location;
}

export interface MigrateOptions extends VersionOptions {
  to?: 2 | 3 | 4 | 5 | TargetName;
  from?: number;
  only?: string[];
  skip?: string[];
  native?: boolean;
  /** Asked about each change, with its effect on the files, before it is made. */
  confirm?: (finding: Finding, preview: FileChange[]) => boolean | Promise<boolean>;
}

/** The outcome for one package. Nothing has been written yet. */
export interface MigrationResult {
  root: string;
  from: number;
  to: number | TargetName;
  changes: FileChange[];
  findings: Finding[];
  /** Set when the package could not be read; it is then left whole. */
  error?: InputError;
}
