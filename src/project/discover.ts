import path from 'node:path';
import { whileReading } from '../source/disk.js';
import { InputError } from '../source/errors.js';
import { isInside, realPath, relativePath } from '../source/paths.js';
import { statOf } from '../source/workspace.js';
import { type Claim, findEntries } from './entry-configs.js';
import { aboutHostAt } from './hosts.js';
import { IgnoreRules } from './ignore.js';
import { Packages } from './packages.js';
import type { Project } from './project.js';
import { openSite, type Site } from './site.js';

export interface DiscoverOptions {
  cwd: string;
  /** Folders to search, or config files. With neither these nor `configs`, `cwd` is searched. */
  paths?: string[];
  configs?: string[];
  /** Patterns as in .gitignore. */
  ignore?: string[];
}

/**
 * One project for each package that has a config, in the order of their folders. Each has its own
 * workspace, and a config that several use is listed for each. Throws an InputError when there is none.
 */
export function discoverProjects(options: DiscoverOptions): Project[] {
  return discoverSites(options).map(openSite);
}

/** The same projects, not yet opened. */
export function discoverSites(options: DiscoverOptions): Site[] {
  return whileReading(() => discover(options));
}

function discover(options: DiscoverOptions): Site[] {
  const cwd = realPath(path.resolve(options.cwd));
  const { files, folders } = readTargets(cwd, options);
  const search = { cwd, folders, ignore: options.ignore ?? [] };
  const rules = new IgnoreRules(cwd, folders, search.ignore);
  const packages = new Packages();
  const { configs, scripts, foreign } = findEntries(folders, rules, packages);
  for (const file of files) {
    const root = packages.around(path.dirname(file)) ?? (isInside(cwd, file) ? cwd : path.dirname(file));
    configs.push({ root, file: realPath(file) });
  }
  if (configs.length === 0)
    throw foreign[0] ? notReadable(relativePath(cwd, foreign[0].file)) : nothingFound(cwd, folders, packages);

  const [scriptsByRoot, foreignByRoot] = [filesByRoot(scripts), filesByRoot(foreign)];
  return [...filesByRoot(configs)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([root, configFiles]) => {
      const boundary = packages.boundaryOf(root);
      const writable = [
        boundary,
        ...[cwd, ...folders].filter((folder) => isInside(folder, boundary) && !hasRepository(boundary)),
      ];
      const buildScripts = scriptsByRoot.get(root) ?? [];
      return { root, configFiles, buildScripts, foreignConfigs: foreignByRoot.get(root), writable, search };
    });
}

const READABLE = /\.([cm]?[jt]s|[jt]sx|es6)$|^\.?[^.]+$|^(?!package(-lock)?\.json$).*\.json$/;

const hasRepository = (folder: string): boolean => statOf(path.join(folder, '.git')) !== undefined;

function readTargets(
  cwd: string,
  { paths = [], configs = [] }: DiscoverOptions,
): { files: string[]; folders: string[] } {
  const files: string[] = [];
  const folders: string[] = paths.length + configs.length === 0 ? [cwd] : [];
  for (const given of [...paths, ...configs]) {
    const target = path.resolve(cwd, given);
    const stats = statOf(target);
    if (!stats)
      throw new InputError(`${given} does not exist.`, { next: 'Check the path. It counts from the current folder.' });
    if (stats.isFile() && !READABLE.test(path.basename(target))) throw notReadable(given);
    if (stats.isFile()) files.push(path.join(realPath(path.dirname(target)), path.basename(target)));
    else if (stats.isDirectory() && paths.includes(given)) folders.push(realPath(target));
    else throw new InputError(`${given} is not a file.`, { next: 'Name the config file itself.' });
  }
  return { files, folders };
}

function filesByRoot(claims: Claim[]): Map<string, string[]> {
  const files = new Map<string, string[]>();
  for (const { root, file } of claims) files.set(root, [...new Set([...(files.get(root) ?? []), file])].sort());
  return files;
}

function notReadable(name: string): InputError {
  return new InputError(`${name} is not a JavaScript or TypeScript config, so it cannot be read.`, {
    next: 'Name the folder or its config. Convert a config in another language to JavaScript first.',
  });
}

function nothingFound(cwd: string, folders: string[], packages: Packages): InputError {
  const places = folders.map((folder) => (folder === cwd ? cwd : relativePath(cwd, folder))).join(', ');
  const message = [
    `Found no webpack config in ${places}. Looked for:`,
    '  - files with webpack or rspack in their name, such as webpack.config.js, or in a webpack/ folder',
    '  - --config in the scripts of each package.json',
    '  - what build scripts pass to webpack()',
    '  - the config files of frameworks that embed webpack',
    'node_modules, submodules, nested worktrees and whatever .gitignore or --ignore names were left out.',
  ];
  const above = folders.includes(cwd) ? (packages.around(cwd) ?? cwd) : cwd;
  const hint = above === cwd ? '' : `, or run the command in ${relativePath(cwd, above)}, where package.json is`;
  const aboutHost = folders.length === 1 ? aboutHostAt(folders[0] ?? cwd) : undefined;
  if (!aboutHost) return new InputError(message.join('\n'), { next: `Name the file with --config FILE${hint}.` });
  return new InputError([...message, aboutHost.message].join('\n'), { next: aboutHost.next });
}
