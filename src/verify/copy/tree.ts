// Copies a project's folders.
import fs from 'node:fs';
import path from 'node:path';
import { isInside, realPath } from '../../source/paths.js';

/** Of version control, caches and other languages' tools. No build needs them, and none counts as output. */
export const isClutter = (name: string): boolean =>
  /^(\.(git|hg|svn|cache|cache-loader|parcel-cache|sass-cache|happypack|awcache|rpt2_cache|turbo|nx|next|nuxt|angular|gradle|tox|venv|terraform|nyc_output|eslintcache|stylelintcache)|__pycache__)$|\.tsbuildinfo$/.test(
    name,
  );

const MARKS_OF_TOOL_FOLDERS = ['pyvenv.cfg', 'CACHEDIR.TAG'];

export function entriesIn(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

export interface Mirror {
  /** The folder that is copied. */
  top: string;
  /** Where a path of the original lies in the copy. */
  inCopy(file: string): string;
}

function copyFile(from: string, to: string): void {
  try {
    fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
  } catch (error) {
    // What we may not read, the user's own build cannot read either.
    if (!/^(EACCES|EPERM|ENOENT)$/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
}

const targetOf = (link: string): string => path.resolve(realPath(path.dirname(link)), fs.readlinkSync(link));

export function linkTo(target: string, link: string): void {
  // Windows links folders without special rights only as junctions.
  fs.symlinkSync(target, link, fs.statSync(target, { throwIfNoEntry: false })?.isFile() ? 'file' : 'junction');
}

/** Copies all but clutter and node_modules, and gives the node_modules folders that it passed. */
export function copySources(mirror: Mirror): string[] {
  const passed: string[] = [];
  const copy = (from: string, to: string, followsLinks: boolean): void => {
    const entries = entriesIn(from);
    if (from !== mirror.top && entries.some(({ name }) => MARKS_OF_TOOL_FOLDERS.includes(name))) return;
    fs.mkdirSync(to, { recursive: true });
    for (const entry of entries) {
      const [source, copied] = [path.join(from, entry.name), path.join(to, entry.name)];
      if (isClutter(entry.name) || isInside(source, copied)) continue;
      if (entry.name === 'node_modules') passed.push(source);
      else if (entry.isDirectory()) copy(source, copied, followsLinks);
      else if (entry.isFile()) copyFile(source, copied);
      else if (entry.isSymbolicLink()) {
        // A link that leads out is copied as what it leads to, or the build could write through it.
        const target = targetOf(source);
        const stats = fs.statSync(target, { throwIfNoEntry: false });
        if (isInside(mirror.top, target)) linkTo(mirror.inCopy(target), copied);
        else if (stats?.isFile()) copyFile(target, copied);
        else if (stats?.isDirectory() && followsLinks && !isInside(target, mirror.top)) copy(source, copied, false);
      }
    }
  };
  copy(mirror.top, mirror.inCopy(mirror.top), true);
  return passed;
}

/**
 * Gives the copy a node_modules of hard links, which takes a second where an install takes a minute. A link to the
 * whole folder would not do: webpack follows it, and rules that name the folder would no longer match.
 */
export function shareModules(folder: string, mirror: Mirror, { linked }: { linked: boolean }): void {
  let canLink = linked;
  const share = (from: string, to: string): void => {
    fs.mkdirSync(to, { recursive: true });
    for (const entry of entriesIn(from)) {
      const [source, shared] = [`${from}${path.sep}${entry.name}`, `${to}${path.sep}${entry.name}`];
      if (from === folder && entry.name === '.cache') continue;
      if (entry.isDirectory()) share(source, shared);
      else if (entry.isSymbolicLink()) {
        const target = targetOf(source);
        linkTo(isInside(mirror.top, target) ? mirror.inCopy(target) : target, shared);
      } else if (canLink && from !== folder) {
        try {
          fs.linkSync(source, shared);
        } catch {
          // The temporary folder is on another disk.
          canLink = false;
          copyFile(source, shared);
        }
      } else if (entry.isFile()) copyFile(source, shared);
    }
  };
  if (fs.lstatSync(folder).isSymbolicLink()) linkTo(realPath(folder), mirror.inCopy(folder));
  else share(folder, mirror.inCopy(folder));
}
