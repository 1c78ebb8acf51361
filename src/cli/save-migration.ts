import type { SaveGroup } from '../migrate/batch.js';
import { isIgnored, uncommittedAmong } from '../project/git.js';
import { shownPath } from '../report/text.js';
import { InputError } from '../source/errors.js';
import { realPath } from '../source/paths.js';
import type { FileChange } from '../source/workspace.js';
import { save } from './finish.js';

const changesOf = (group: SaveGroup): FileChange[] => group.flatMap(({ changes }) => changes);
const sourcesOf = (changes: FileChange[]): string[] =>
  changes.flatMap(({ before }) => (before ? realPath(before.path) : []));

/** Throws when git could not bring one of these files back. */
export function assertCommitted(
  changes: FileChange[],
  uncommitted = new Set(uncommittedAmong(sourcesOf(changes))),
): void {
  const files = sourcesOf(changes).filter((file) => uncommitted.has(file));
  const names = files.map(shownPath);
  if (names.length === 0) return;
  if (files.every(isIgnored)) {
    throw new InputError(
      `git ignores ${names.join(', ')}, and could not bring the old text back. Nothing was written.`,
      {
        next: 'Pass --force to write anyway, or --ignore with the name to get its changes as manual items.',
      },
    );
  }
  throw new InputError(
    `${names.join(', ')} ${names.length === 1 ? 'has' : 'have'} uncommitted changes. Nothing was written.`,
    {
      next: 'Commit or stash them, pass --force to write anyway, or look first with --dry-run.',
    },
  );
}

/**
 * A group that cannot be saved gets the error in place of its changes, and the others go on.
 * `ours` are the files whose uncommitted changes are those of the run that this one finishes.
 */
export async function saveGroups(groups: SaveGroup[], force: boolean, ours: string[] = []): Promise<void> {
  const sources = sourcesOf(groups.flatMap(changesOf)).filter((file) => !ours.includes(file));
  const uncommitted = new Set(force ? [] : uncommittedAmong(sources));
  for (const group of groups) {
    const changes = changesOf(group);
    try {
      assertCommitted(changes, uncommitted);
      if (changes.length > 0) await save(changes);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const result of group) Object.assign(result, { changes: [], findings: [], error });
    }
  }
}
