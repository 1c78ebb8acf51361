import { relativePath } from '../../source/paths.js';
import { isRecord } from '../../source/read.js';
import { locksIn } from '../lock/open.js';

/** What is known of one installed or locked package. */
export interface Resolved {
  version: string;
  peers?: Record<string, unknown>;
}

/** What the lock files in `folder` record for a dependency of the package in `root`. */
export function lockedIn(folder: string, root: string, name: string, range?: string): Resolved[] {
  const importer = folder === root ? '' : relativePath(folder, root);
  return locksIn(folder).flatMap((lock) => lock.direct(importer, name, range) ?? []);
}

export function resolvedFrom(record: unknown): Resolved | undefined {
  if (!isRecord(record) || typeof record.version !== 'string') return undefined;
  return { version: record.version, peers: isRecord(record.peerDependencies) ? record.peerDependencies : undefined };
}
