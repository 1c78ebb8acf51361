// What npm, Yarn, pnpm and Lerna call a workspace: packages that are installed together and linked by name.
import path from 'node:path';
import picomatch from 'picomatch';
import { type Disk, disk, remembered } from './disk.js';
import { relativePath } from './paths.js';
import { listFolder, readJson } from './read.js';
import { statOf } from './workspace.js';
import { readYaml } from './yaml.js';

export interface Monorepo {
  root: string;
  /** Globs for the folders of its packages. Those that start with `!` leave folders out. */
  patterns: string[];
}

/** The nearest one above a folder, within its repository. */
export const monorepoAbove = remembered((folder): Monorepo | undefined => {
  const root = path.dirname(folder);
  if (root === folder || statOf(path.join(folder, '.git'))) return undefined;
  return monorepoAt(root) ?? monorepoAbove(root);
});

export const monorepoAt = remembered((root): Monorepo | undefined => {
  const patterns = patternsIn(root)?.map((pattern) => pattern.replace(/^(!?)\.\//, '$1').replace(/\/$/, ''));
  return patterns && { root, patterns };
});

function patternsIn(root: string): string[] | undefined {
  const pnpm = readYaml(path.join(root, 'pnpm-workspace.yaml'));
  if (pnpm) return [pnpm.packages].flat().filter((each) => typeof each === 'string');
  const { workspaces } = readJson(path.join(root, 'package.json')) ?? {};
  const lerna = readJson(path.join(root, 'lerna.json'));
  const listed: unknown = workspaces
    ? ((workspaces as { packages?: unknown }).packages ?? workspaces)
    : lerna?.packages;
  if (Array.isArray(listed)) return listed.filter((each) => typeof each === 'string');
  return lerna && ['packages/*'];
}

export function isMember({ root, patterns }: Monorepo, folder: string): boolean {
  const name = relativePath(root, folder);
  const last = patterns.findLast((pattern) => picomatch.isMatch(name, pattern.replace(/^!/, '') || '.', { dot: true }));
  return last !== undefined && !last.startsWith('!');
}

/** Kept for the whole run, since every package of a large monorepo asks. */
const membersByDisk = new WeakMap<Disk, Map<string, Map<unknown, string>>>();

/** The folder of the package with this name, which an install would link where `from` can see it. */
export function memberNamed(name: string, from: string): string | undefined {
  const monorepo = monorepoAt(from) ?? monorepoAbove(from);
  return monorepo && membersByName(monorepo).get(name);
}

export function membersByName(monorepo: Monorepo): ReadonlyMap<unknown, string> {
  const membersByRoot = membersByDisk.get(disk()) ?? new Map<string, Map<unknown, string>>();
  membersByDisk.set(disk(), membersByRoot);
  let members = membersByRoot.get(monorepo.root);
  if (!members) membersByRoot.set(monorepo.root, (members = membersOf(monorepo)));
  return members;
}

function membersOf(monorepo: Monorepo): Map<unknown, string> {
  const members = new Map<unknown, string>();
  const depthOf = (pattern: string): number => (pattern.includes('**') ? Infinity : pattern.split('/').length);
  const maxDepth = Math.max(0, ...monorepo.patterns.map(depthOf));
  const depths = new Map([[monorepo.root, 0]]);
  for (const [folder, depth] of depths) {
    const name = readJson(path.join(folder, 'package.json'))?.name;
    if (name && !members.has(name) && isMember(monorepo, folder)) members.set(name, folder);
    for (const entry of depth < maxDepth ? listFolder(folder) : []) {
      if (entry.isDirectory() && !/^(node_modules|\..*)$/.test(entry.name))
        depths.set(path.join(folder, entry.name), depth + 1);
    }
  }
  return members;
}
