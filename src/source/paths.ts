import fs from 'node:fs';
import path from 'node:path';
import { disk, remembered } from './disk.js';

/** True for the folder itself too. */
export function isInside(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

/** With forward slashes on every system, as git and reports want. */
export function relativePath(from: string, to: string): string {
  return path.relative(from, to).split(path.sep).join('/') || '.';
}

/** A path as it is shown: from the current folder. */
export function shownPath(file: string): string {
  return relativePath(process.cwd(), file);
}

/** An empty step, a `.` or a `..`. */
const NEEDS_NORMALIZING = /\/\.{0,2}(\/|$)/;

/** `path.resolve`, which goes through a path letter by letter even when there is nothing to change in it. */
export function resolvePath(...parts: string[]): string {
  if (path.sep !== '/' || parts.some((part) => typeof part !== 'string')) return path.resolve(...parts);
  const joined = parts.reduce((whole, part) => (part.startsWith('/') ? part : `${whole}/${part}`), '.');
  return joined.startsWith('/') && !NEEDS_NORMALIZING.test(joined) ? joined : path.resolve(...parts);
}

/** The folder itself, then each one above it. */
export function* foldersUp(folder: string): Generator<string> {
  for (let current = folder; ; current = path.dirname(current)) {
    yield current;
    if (path.dirname(current) === current) return;
  }
}

/** Follows symbolic links as far as the path exists. */
export const realPath = remembered((file): string => {
  try {
    return disk().realPath(file);
  } catch {
    const parent = path.dirname(file);
    return parent === file ? file : path.join(realPath(parent), path.basename(file));
  }
});

/** The top of the git working tree that holds this folder. */
export const repositoryOf = remembered((folder): string | undefined => {
  for (const candidate of foldersUp(folder)) if (fs.existsSync(path.join(candidate, '.git'))) return candidate;
  return undefined;
});

export function isInNodeModules(file: string): boolean {
  return file.split(path.sep).includes('node_modules');
}
