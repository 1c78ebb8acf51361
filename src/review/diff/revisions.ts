// From what a person types to the two states that are compared.
import { gitOutput } from '../../project/git.js';
import { type Disk, REAL_DISK } from '../../source/disk.js';
import { InputError } from '../../source/errors.js';
import { realPath, repositoryOf } from '../../source/paths.js';
import { CommitDisk } from './commit-disk.js';

export interface Revision {
  /** As it is shown. */
  name: string;
  /** Missing for the work tree. */
  commit?: string;
  disk: Disk;
}

/** Takes no ref, one, two, `A..B` or `A...B`, as `git diff` does. */
export function revisionsOf(refs: string[], cwd: string): [Revision, Revision] {
  const repository = repositoryOf(realPath(cwd));
  if (!repository) {
    throw new InputError('This folder is not in a git repository, so there is nothing to compare it with.', {
      next: 'Run the command in a checkout.',
    });
  }
  const ask = (args: string[], message: string, next: string): string =>
    gitOutput(repository, args, { ifSilent: new InputError(message, { next }) })
      .toString()
      .trim();
  const commitOf = (ref: string): string =>
    ask(
      ['rev-parse', '--quiet', '--verify', '--end-of-options', `${ref}^{commit}`],
      `Git knows no commit called '${ref}'.`,
      'Check the name. A shallow clone may need `git fetch` first. To name a config, use --config.',
    );
  const at = (name: string, commit = commitOf(name)): Revision => ({
    name,
    commit,
    disk: new CommitDisk(repository, commit),
  });

  const [first = 'HEAD', second] = refs;
  const [, left, dots, right] = /^(.*?)(\.{2,3})(.*)$/.exec(first) ?? [];
  if (dots === undefined) return [at(first), second ? at(second) : { name: 'the working tree', disk: REAL_DISK }];
  if (second !== undefined) throw new InputError(`'${first}' names two commits already.`, { next: `Drop ${second}.` });
  const [from, to] = [left || 'HEAD', right || 'HEAD'];
  if (dots === '..') return [at(from), at(to)];
  const base = ask(
    ['merge-base', commitOf(from), commitOf(to)],
    `${from} and ${to} have no commit in common here.`,
    'In a shallow clone, run `git fetch --unshallow` first.',
  );
  return [at(`the merge base with ${from}`, base), at(to)];
}
