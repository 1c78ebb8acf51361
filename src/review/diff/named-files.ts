// Code that cannot be read may read the files that it is told of, so those count as part of what it is given.
import path from 'node:path';
import picomatch from 'picomatch';
import { filesUnder } from '../../project/application/source-folders.js';
import { resolveScript } from '../../project/peek.js';
import { isInNodeModules, isInside } from '../../source/paths.js';
import { readText } from '../../source/read.js';
import { statOf } from '../../source/workspace.js';
import { idOf } from './hash.js';

const LISTS_FOLDERS = /glob|readdir|walk|klaw|entr(y|ies)|^(node:|graceful-)?fs\b/;

/** The contents of the file that a text names, from the first of these folders that has it. */
export function contentId(text: string, folders: string[]): string | undefined {
  if (!/[./]/.test(text) || /[\n\0]/.test(text)) return undefined;
  for (const folder of folders) {
    const plain = path.resolve(folder, text);
    const file = statOf(plain)?.isFile() ? plain : text.startsWith('.') ? resolveScript(folder, text) : undefined;
    if (file && !isInNodeModules(file)) return idOf(readText(file)?.replaceAll('\r\n', '\n'));
  }
  return undefined;
}

/** The names that a package such as glob may find for this pattern or folder. */
export function listingId(packageName: string, text: string, root: string): string | undefined {
  if (!LISTS_FOLDERS.test(packageName) || text === '' || text.includes('\0')) return undefined;
  const { base, glob } = picomatch.scan(text);
  const named = path.resolve(root, base);
  if (!glob && !statOf(named)?.isDirectory()) return undefined;
  // With a `cwd` option, the pattern counts from some other folder.
  const folder = statOf(named) && isInside(root, named) ? named : root;
  const matches = glob ? picomatch(`**/${glob}`, { dot: true }) : (): boolean => true;
  return idOf(filesUnder(folder).filter((file) => matches(path.relative(folder, file))));
}
