import path from 'node:path';
import { InputError } from '../source/errors.js';
import { repositoryOf } from '../source/paths.js';

/** Keeps a command line within what Windows allows. */
const FILES_PER_CALL = 100;

function start(repository: string, args: string[], input?: string): { output?: Buffer; failure?: string } {
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  // A git hook sets these for its own repository, and as paths from its own folder.
  const env = { ...process.env, LC_ALL: 'C', GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  const options = { cwd: repository, env, input, maxBuffer: Infinity };
  const { status, stdout, stderr, error } = spawnSync(
    'git',
    ['--literal-pathspecs', '--no-optional-locks', ...args],
    options,
  );
  return status === 0 ? { output: stdout } : { failure: error?.message ?? stderr.toString().split('\n')[0] };
}

function git(repository: string, args: string[]): { lines: string[]; failure?: string } {
  const { output = '', failure } = start(repository, args);
  return { lines: output.toString().split('\0').filter(Boolean), failure };
}

/** What a git command prints. `ifSilent` is thrown when git fails without a word, which is how it says "not found". */
export function gitOutput(
  repository: string,
  args: string[],
  { input, ifSilent }: { input?: string; ifSilent?: InputError } = {},
): Buffer {
  const { output, failure } = start(repository, args, input);
  if (output) return output;
  if (ifSilent && !failure) throw ifSilent;
  throw new InputError(`\`git ${args[0]}\` failed (${failure}).`, { next: 'Make `git log` work in this folder.' });
}

/** A tracked file is not ignored, whatever .gitignore says. */
export function isTracked(file: string): boolean {
  const repository = repositoryOf(path.dirname(file));
  return repository !== undefined && git(repository, ['ls-files', '-z', '--', file]).lines.length > 0;
}

export function isIgnored(file: string): boolean {
  const repository = repositoryOf(path.dirname(file));
  const args = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--', file];
  return repository !== undefined && git(repository, args).lines.length > 0;
}

/** Those of `files` that are modified, staged, untracked or ignored, and so could not be got back from git. */
export function uncommittedAmong(files: string[]): string[] {
  const repositories = files.map((file) => repositoryOf(path.dirname(file)));
  const found: string[] = [];
  for (const repository of new Set(repositories)) {
    const pending = files.filter((_, index) => repositories[index] === repository);
    while (repository && pending.length > 0)
      found.push(...uncommittedIn(repository, pending.splice(0, FILES_PER_CALL)));
  }
  return found;
}

function uncommittedIn(repository: string, files: string[]): string[] {
  const { lines, failure } = git(repository, [
    'status',
    '--porcelain',
    '-z',
    '--no-renames',
    '--untracked-files=all',
    '--',
    ...files,
  ]);
  if (failure !== undefined && !failure.includes('not a git repository')) {
    throw new InputError(`Cannot ask git for uncommitted changes (${failure}). Nothing was written.`, {
      next: 'Make `git status` work here, or pass --force.',
    });
  }
  // `git status` passes over ignored files, and git has no copy of those either.
  const untracked = git(repository, ['ls-files', '-z', '--others', '--', ...files]).lines;
  const names = [...lines.map((line) => line.slice(3)), ...untracked, ...hiddenChangesIn(repository, files)];
  return names.map((name) => path.join(repository, name));
}

/** `git status` does not look at files marked assume-unchanged or skip-worktree, where people keep local settings. */
function hiddenChangesIn(repository: string, files: string[]): string[] {
  return git(repository, ['ls-files', '-z', '-v', '--stage', '--', ...files]).lines.flatMap((line) => {
    const [, id, name] = /^[a-zS] \d+ (\w+) \d\t(.*)$/s.exec(line) ?? [];
    return name && git(repository, ['hash-object', '--', name]).lines[0]?.trim() !== id ? name : [];
  });
}
