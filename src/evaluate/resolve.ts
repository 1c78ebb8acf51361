import path from 'node:path';
import { remembered } from '../source/disk.js';
import { foldersUp, realPath } from '../source/paths.js';
import { statOf, type Workspace } from '../source/workspace.js';
import { packageOf } from '../values/requests.js';

const ENDINGS = ['', '.js', '.json', '.ts', '.cjs', '.mjs', '.cts', '.mts', '.jsx', '.tsx', '.babel.js', '.es6'];

/** The file that an absolute path without its ending stands for, as Node and TypeScript find it. */
export function resolveFile(workspace: Workspace, base: string, followMain = true): string | undefined {
  const candidates = [...ENDINGS.map((ending) => base + ending), base.replace(/\.([cm]?)js$/, '.$1ts')];
  const file = candidates.find((candidate) => workspace.isFile(candidate));
  if (file || !statOf(base)?.isDirectory()) return file;
  const main = followMain
    ? /"main"\s*:\s*"([^"]+)"/.exec(workspace.read(path.join(base, 'package.json'))?.text ?? '')?.[1]
    : undefined;
  const entry = main && resolveFile(workspace, path.resolve(base, main), false);
  return (
    entry || ENDINGS.map((ending) => path.join(base, `index${ending}`)).find((candidate) => workspace.isFile(candidate))
  );
}

/** The real folder of a package that is installed where `from` can see it. */
export function installedFolder(request: string, from: string): string | undefined {
  const folders = moduleFoldersOf(from).map((folder) => path.join(folder, packageOf(request)));
  const found = folders.find((folder) => statOf(folder));
  return found && realPath(found);
}

const moduleFoldersOf = remembered((from): string[] =>
  [...foldersUp(from)].map((folder) => path.join(folder, 'node_modules')).filter((folder) => statOf(folder)),
);

export const isInNodeModules = (file: string): boolean => file.split(path.sep).includes('node_modules');
