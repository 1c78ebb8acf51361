import path from 'node:path';
import { statOf } from '../source/workspace.js';
import { installFolders } from './manifest.js';
import { readJson, readText } from './read.js';

export interface InstallCommand {
  /** The workspace's root, for a package that is part of one. */
  folder: string;
  /** Such as `yarn install`. */
  command: string;
}

/** What shows that a package manager is in use. What it installed comes before its lock file, as some projects have two. */
const TRACES: [string, string][] = [
  ['node_modules/.modules.yaml', 'pnpm'],
  ['node_modules/.yarn-integrity', 'yarn'],
  ['node_modules/.yarn-state.yml', 'yarn'],
  ['pnpm-lock.yaml', 'pnpm'],
  ['pnpm-workspace.yaml', 'pnpm'],
  ['yarn.lock', 'yarn'],
  ['.yarnrc.yml', 'yarn'],
  ['bun.lock', 'bun'],
  ['bun.lockb', 'bun'],
  ['package-lock.json', 'npm'],
  ['npm-shrinkwrap.json', 'npm'],
];

function managerIn(folder: string): string | undefined {
  const named = /^(npm|yarn|pnpm|bun)@/.exec(String(readJson(path.join(folder, 'package.json'))?.packageManager))?.[1];
  return named ?? TRACES.find(([name]) => statOf(path.join(folder, name)))?.[1];
}

/** The project's own package manager, and npm where nothing tells. */
export function installCommand(root: string): InstallCommand {
  const folders = installFolders(root);
  const folder = folders.find(managerIn) ?? folders.at(-1) ?? root;
  const manager = managerIn(folder) ?? 'npm';
  return { command: `${manager} install`, folder };
}

/** Yarn 1 always does; npm and pnpm when .npmrc says so. */
export function enforcesEngines(root: string): boolean {
  const { command, folder } = installCommand(root);
  if (command.startsWith('yarn')) return !statOf(path.join(folder, '.yarnrc.yml'));
  return /^\s*engine-strict\s*=\s*true/m.test(readText(path.join(folder, '.npmrc')) ?? '');
}
