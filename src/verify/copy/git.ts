// All of this only reads the user's repository.
import fs from 'node:fs';
import path from 'node:path';
import { type CommandResult, runCommand } from '../../process/run-command.js';
import { InputError } from '../../source/errors.js';
import { repositoryOf } from '../../source/paths.js';

/** A git hook sets these for its own repository. */
export const WITHOUT_GIT_HOOK = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

const FILES_PER_CALL = 100;

function git(cwd: string, args: string[], env: NodeJS.ProcessEnv = {}): Promise<CommandResult> {
  return runCommand('git', ['--no-optional-locks', ...args], { cwd, env: { ...WITHOUT_GIT_HOOK, ...env } });
}

async function answerOf(cwd: string, args: string[], env?: NodeJS.ProcessEnv): Promise<string[]> {
  const { ok, stdout, output, ending } = await git(cwd, args, env);
  if (ok) return stdout.split('\0').filter(Boolean);
  throw new InputError(`\`git ${args[0]}\` ${ending}. ${output.trim()}`.trim(), {
    next: 'Make `git status` work here.',
  });
}

/** Builds ask git for a version. The copy gets a repository of its own, with the same history and nowhere to push to. */
export async function lendRepository(repository: string, copy: string): Promise<void> {
  const clone = `${copy}.clone`;
  const { ok } = await git(repository, ['clone', '--quiet', '--shared', '--no-checkout', '--template=', '.', clone]);
  if (ok) {
    fs.renameSync(path.join(clone, '.git'), path.join(copy, '.git'));
    await git(copy, ['remote', 'set-url', '--push', 'origin', clone]);
    await git(copy, ['read-tree', 'HEAD']);
  }
  fs.rmSync(clone, { recursive: true, force: true });
}

export interface Revision {
  repository: string;
  commit: string;
  /** From the repository's top: what differs from the working tree, and what only the working tree has. */
  changed: string[];
  added: string[];
}

export async function revisionOf(folder: string, ref: string): Promise<Revision> {
  const repository = repositoryOf(folder);
  if (!repository) {
    throw new InputError('There is no git repository here to take the old files from.', {
      next: 'Commit the old files, or use `migrate --verify`, which needs no git.',
    });
  }
  const parsed = await git(repository, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`]);
  if (parsed.missing) throw new InputError('git is not installed.', { next: 'Install it, or use `migrate --verify`.' });
  if (!parsed.ok) {
    throw new InputError(`${ref} is not a commit in this repository.`, {
      next: 'Give --against a branch, tag or commit. In a shallow clone, fetch it first.',
    });
  }
  const commit = parsed.stdout.trim();
  const differing = (filter: string): Promise<string[]> =>
    answerOf(repository, [
      'diff',
      '-z',
      '--name-only',
      '--no-renames',
      '--ignore-submodules',
      `--diff-filter=${filter}`,
      commit,
      '--',
    ]);
  const untracked = await answerOf(repository, [
    'ls-files',
    '-z',
    '--others',
    '--exclude-standard',
    '--exclude=node_modules',
  ]);
  return { repository, commit, changed: await differing('a'), added: [...(await differing('A')), ...untracked] };
}

/** Turns a copy of the working tree into the commit. Ignored files, such as `.env`, stay: both builds need them. */
export async function checkOut(
  { repository, commit, changed, added }: Revision,
  copy: string,
  index: string,
): Promise<void> {
  for (const name of [...added, ...changed]) fs.rmSync(path.join(copy, name), { recursive: true, force: true });
  const env = { GIT_INDEX_FILE: index };
  await answerOf(repository, ['read-tree', commit], env);
  for (let at = 0; at < changed.length; at += FILES_PER_CALL) {
    const names = changed.slice(at, at + FILES_PER_CALL);
    await answerOf(repository, ['checkout-index', '--force', `--prefix=${copy}/`, '--', ...names], env);
  }
}
