import path from 'node:path';
import { repositoryOf } from '../source/paths.js';

/** Undefined when git is missing or cannot read the repository. */
function git(repository: string, args: string[]): string[] | undefined {
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const options = { cwd: repository, encoding: 'utf8', maxBuffer: Infinity } as const;
  const { status, stdout } = spawnSync('git', ['--literal-pathspecs', '--no-optional-locks', ...args], options);
  return status === 0 ? stdout.split('\0').filter(Boolean) : undefined;
}

/** A tracked file is not ignored, whatever .gitignore says. */
export function isTracked(file: string): boolean {
  const repository = repositoryOf(path.dirname(file));
  return repository !== undefined && Boolean(git(repository, ['ls-files', '-z', '--', file])?.length);
}

/** The modified, staged and untracked files of a repository, as absolute paths. */
export function uncommittedFiles(repository: string): Set<string> | undefined {
  const lines = git(repository, ['status', '--porcelain', '-z', '--no-renames', '--untracked-files=all']);
  return lines && new Set(lines.map((line) => path.join(repository, line.slice(3))));
}
