import type { Location } from '../../source/errors.js';
import type { Difference } from './compare.js';

export interface Change extends Pick<Difference, 'kind' | 'subject' | 'path' | 'before' | 'after' | 'doubt'> {
  /** The condition in words, if it holds on some branches only. */
  when?: string;
  /** In the earlier revision for what was removed. */
  location?: Location;
  configs: ConfigName[];
}

export interface ConfigName {
  /** Absolute. */
  file: string;
  /** For one of several that the file exports. */
  name?: string;
}

/** Files that had the same loaders and type, and now have the same other ones. */
export interface FileGroup {
  before: string;
  after: string;
  when?: string;
  isDoubtful: boolean;
  /** Absolute, each with its query. */
  files: string[];
  configs: ConfigName[];
}

export interface ConfigDiff {
  from: { name: string; commit?: string };
  to: { name: string; commit?: string };
  /** The config files that were compared. */
  compared: string[];
  changes: Change[];
  /** Parts that are not the same, and whose meaning cannot be known. */
  doubts: Change[];
  files: FileGroup[];
}

export const isSame = ({ changes, doubts, files }: ConfigDiff): boolean =>
  changes.length + doubts.length + files.length === 0;
