// How each package manager is run.
import path from 'node:path';
import { type CommandOptions, type CommandResult, runCommand } from '../process/run-command.js';
import { installCommand } from '../project/install.js';
import { readJson, readText } from '../source/read.js';
import { statOf } from '../source/workspace.js';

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

interface Habits {
  /** The first that exists is the one in use, and else the last. */
  lockFiles: string[];
  /** Installs, and updates the lock file. */
  install: string[];
  /** Installs what the lock file says, and fails if package.json asks for something else. */
  frozen: string[];
}

const HABITS: Record<ManagerKind, Habits> = {
  npm: { lockFiles: ['npm-shrinkwrap.json', 'package-lock.json'], install: ['install'], frozen: ['ci'] },
  yarn: {
    lockFiles: ['yarn.lock'],
    install: ['install'],
    frozen: ['install', '--frozen-lockfile', '--non-interactive'],
  },
  berry: { lockFiles: ['yarn.lock'], install: ['install'], frozen: ['install', '--immutable'] },
  pnpm: {
    lockFiles: ['pnpm-lock.yaml'],
    install: ['install', '--no-frozen-lockfile', '--config.confirmModulesPurge=false'],
    frozen: ['install', '--frozen-lockfile', '--config.confirmModulesPurge=false'],
  },
  bun: { lockFiles: ['bun.lockb', 'bun.lock'], install: ['install'], frozen: ['install', '--frozen-lockfile'] },
};

export function managerOf(root: string): Manager {
  const { command, folder } = installCommand(root);
  const program = command.replace(/ .*/, '') as Exclude<ManagerKind, 'berry'>;
  const kind = program === 'yarn' && isBerry(folder) ? 'berry' : program;
  const lockFiles = HABITS[kind].lockFiles.map((name) => path.join(folder, name));
  return { kind, program, folder, lockFile: lockFiles.find(statOf) ?? (lockFiles.at(-1) as string) };
}

function isBerry(folder: string): boolean {
  const named = /^yarn@(\d+)/.exec(String(readJson(path.join(folder, 'package.json'))?.packageManager))?.[1];
  if (named) return named !== '1';
  const lock = readText(path.join(folder, 'yarn.lock'));
  return lock ? /^__metadata:/m.test(lock) : statOf(path.join(folder, '.yarnrc.yml')) !== undefined;
}

export interface InstallOptions extends Partial<CommandOptions> {
  frozen?: boolean;
  /** Further arguments. */
  args?: string[];
}

/** Installs devDependencies too, and shows errors, whatever the environment and the project's settings say. */
export function runManager(manager: Manager, options: InstallOptions = {}): Promise<CommandResult> {
  const { frozen, args = [], env, ...rest } = options;
  const { kind, program, folder } = manager;
  const loud = kind === 'npm' ? ['--include=dev', '--loglevel=error'] : kind === 'pnpm' ? ['--loglevel=warn'] : [];
  return runCommand(program, [...HABITS[kind][frozen ? 'frozen' : 'install'], ...loud, ...args], {
    cwd: folder,
    ...rest,
    // In CI, Yarn 2 refuses to touch the lock file.
    env: { NODE_ENV: undefined, YARN_ENABLE_IMMUTABLE_INSTALLS: frozen ? undefined : 'false', ...env },
  });
}
