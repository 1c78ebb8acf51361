// What can be done about a conflict or a failure, as data. Each `why` follows a colon, and has no full stop.
import type { Evidence, Override } from '../project/evidence.js';

export type Remedy =
  /** Adds a package to package.json, or moves it. The config follows as in any migration. */
  | { kind: 'declare'; name: string; range: string; why: string }
  | ({ kind: 'override' } & Override)
  /** Drops a package from the lock file, so that the install takes the newest release in its range. */
  | { kind: 'unlock'; name: string; why: string }
  /** Tells the transforms what the build showed and the sources did not. */
  | { kind: 'evidence'; evidence: Evidence }
  | { kind: 'empty-node-modules' }
  | Advice;

export interface Advice {
  kind: 'manual' | 'note';
  /** The package whose line in package.json it is about. */
  name?: string;
  message: string;
  next?: string;
}

export const isAdvice = (remedy: Remedy): remedy is Advice => remedy.kind === 'manual' || remedy.kind === 'note';

/** A range for a version, in the style of the one that it replaces. */
export function rangeLike(replaced: string | undefined, version: string): string {
  if (replaced === undefined) return `^${version}`;
  return /^=?v?\d+\.\d+\.\d+(-[\w.]+)?$/.test(replaced) ? version : (replaced.startsWith('~') ? '~' : '^') + version;
}
