// Which files a copy-webpack-plugin pattern takes, as the folders are now.
import { createRequire } from 'node:module';
import path from 'node:path';
import picomatch from 'picomatch';
import { isInNodeModules, listFolder, relativePath, statOf, stoppedShort } from '#kit/project';

const MAX_FILES = 200_000;

export interface Copied {
  /** The folder that the files' paths, and the old `ignore`, are relative to. */
  base: string;
  isFolder: boolean;
  /** Undefined for a package that is not installed. */
  files?: string[];
}

const matcher = (glob: string, options: picomatch.PicomatchOptions): picomatch.Matcher =>
  (createRequire(import.meta.url)('picomatch') as typeof picomatch)(glob, options);

export function copiedBy(from: string, folder: string): Copied {
  const source = path.resolve(folder, from);
  const stat = statOf(source);
  if (stat?.isFile()) return { base: path.dirname(source), isFolder: false, files: [path.basename(source)] };
  const isGlob = !stat && /[*?{[]/.test(from);
  const start = isGlob ? source.replace(/[\\/][^\\/]*[*?{[].*/, '') : source;
  const base = isGlob ? folder : source;
  if (isInNodeModules(source) && !statOf(start)) return { base, isFolder: false };
  const matches = isGlob ? matcher(relativePath(start, source), {}) : () => true;
  const files = allFilesUnder(start).filter((file) => matches(relativePath(start, file)));
  return { base, isFolder: !isGlob, files: files.map((file) => relativePath(base, file)) };
}

/** As copy-webpack-plugin 5 matched `ignore`: a glob without a slash is held against the file's name. */
export function isIgnoredBy(globs: string[]): (file: string) => boolean {
  const tests = globs.filter(Boolean).map((glob) => matcher(glob, { dot: true, basename: !glob.includes('/') }));
  return (file) => tests.some((test) => test(file));
}

function allFilesUnder(start: string): string[] {
  const files: string[] = [];
  const folders = [start];
  for (const folder of folders) {
    for (const entry of listFolder(folder)) {
      if (!entry.isDirectory()) files.push(path.join(folder, entry.name));
      else if (!/^(node_modules|\.git)$/.test(entry.name)) folders.push(path.join(folder, entry.name));
    }
    if (files.length < MAX_FILES) continue;
    stoppedShort(start, `This folder has more than ${MAX_FILES} files, and the rest were not looked at.`);
    break;
  }
  return files;
}
