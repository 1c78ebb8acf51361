import path from 'node:path';
import { repositoryOf } from '../source/paths.js';
import { hasConfigName, isHostFile } from './config-names.js';
import type { IgnoreRules } from './ignore.js';
import { isScript } from './peek.js';
import { listFolder } from '../source/read.js';

/** What the names under a folder suggest, before any file is read. */
export interface Scan {
  /** Folders with a package.json. */
  packages: string[];
  named: string[];
  hosts: string[];
  /** Files that often call `webpack()` though no script names them. */
  programs: string[];
}

const SKIPPED = new Set([
  'node_modules',
  'bower_components',
  'jspm_packages',
  '.git',
  '.hg',
  // An editor's copies of earlier versions.
  '.history',
  '.svn',
  '.yarn',
  '.pnpm-store',
  '.next',
  '.nuxt',
  '.cache',
  'site-packages',
]);
const PROGRAM = /^(gulpfile|gruntfile|build|bundle|compile|(dev[.-]?)?server)(\.babel)?\.\w+$/i;

/** Links to folders are not followed: they lead to places that are scanned anyway, or out of the project. */
export function scan(folders: string[], rules: IgnoreRules): Scan {
  const found: Scan = { packages: [], named: [], hosts: [], programs: [] };
  const isKept = (file: string, isFolder: boolean): boolean =>
    !rules.byFlag(file, isFolder) && !rules.byGit(file, isFolder);
  const pending = new Set(folders);
  for (const folder of pending) {
    for (const entry of listFolder(folder)) {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) {
        if (SKIPPED.has(entry.name) || isVendored(file) || !isKept(file, true)) continue;
        if (!isOtherCheckout(file)) pending.add(file);
      } else if (entry.name === 'package.json') {
        found.packages.push(folder);
      } else if (isScript(entry.name) && (entry.isFile() || entry.isSymbolicLink())) {
        const kind = kindOf(file);
        if (kind && isKept(file, false)) found[kind].push(file);
      }
    }
  }
  return found;
}

/** A submodule, or another branch's worktree, inside the repository that is searched. It is searched when it is named. */
const isOtherCheckout = (folder: string): boolean =>
  listFolder(folder).some(({ name }) => name === '.git') && repositoryOf(path.dirname(folder)) !== undefined;

/** Where Composer and Bundler install. Other folders called vendor may hold the project's own copies. */
function isVendored(folder: string): boolean {
  return (
    path.basename(folder) === 'vendor' &&
    listFolder(folder).some(({ name }) => /^(composer|autoload\.php|bundle)$/.test(name))
  );
}

function kindOf(file: string): 'named' | 'hosts' | 'programs' | undefined {
  if (isHostFile(file)) return 'hosts';
  if (hasConfigName(file)) return 'named';
  return PROGRAM.test(path.basename(file)) ? 'programs' : undefined;
}
