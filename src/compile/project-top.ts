import fs from 'node:fs';
import path from 'node:path';
import { foldersUp } from '../source/paths.js';

/** The repository, or else the outermost package, so that the other packages of a workspace are inside. */
export function projectTop(folder: string): string {
  const folders = [...foldersUp(folder)];
  const has = (name: string) => (each: string) => fs.existsSync(path.join(each, name));
  return folders.find(has('.git')) ?? folders.findLast(has('package.json')) ?? folder;
}
