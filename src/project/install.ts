import path from 'node:path';
import { statOf } from '../source/workspace.js';
import { installFolders } from './manifest.js';
import { readJson, readText } from './read.js';

/** `berry` is Yarn 2 and later, which shares only its name with Yarn 1. */
export type ManagerKind = 'npm' | 'yarn' | 'berry' | 'pnpm' | 'bun';

export interface Manager {
  kind: ManagerKind;
  program: string;
  /** Where it installs: the workspace's root, for a package that is part of one. */
  folder: string;
  /** Absolute. It may not exist yet. */
  lockFile: string;
}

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

/** The first that exists is the one in use, and else the last. */
const LOCK_FILES: Record<ManagerKind, string[]> = {
  npm: ['npm-shrinkwrap.json', 'package-lock.json'],
  yarn: ['yarn.lock'],
  berry: ['yarn.lock'],
  pnpm: ['pnpm-lock.yaml'],
  bun: ['bun.lockb', 'bun.lock'],
};

export function managerOf(root: string): Manager {
  const { command, folder } = installCommand(root);
  const program = command.replace(/ .*/, '') as Exclude<ManagerKind, 'berry'>;
  const kind = program === 'yarn' && isBerry(folder) ? 'berry' : program;
  const lockFiles = LOCK_FILES[kind].map((name) => path.join(folder, name));
  return { kind, program, folder, lockFile: lockFiles.find(statOf) ?? (lockFiles.at(-1) as string) };
}

function isBerry(folder: string): boolean {
  const named = /^yarn@(\d+)/.exec(String(readJson(path.join(folder, 'package.json'))?.packageManager))?.[1];
  if (named) return named !== '1';
  const lock = readText(path.join(folder, 'yarn.lock'));
  return lock ? /^__metadata:/m.test(lock) : statOf(path.join(folder, '.yarnrc.yml')) !== undefined;
}

/** Yarn 1 always does; npm and pnpm when .npmrc says so. */
export function enforcesEngines(root: string): boolean {
  const { program, kind, folder } = managerOf(root);
  if (program === 'yarn') return kind === 'yarn';
  return /^\s*engine-strict\s*=\s*true/m.test(readText(path.join(folder, '.npmrc')) ?? '');
}
