// How each package manager is run.
import { type CommandOptions, type CommandResult, runCommand } from '../process/run-command.js';
import type { Manager, ManagerKind } from '../project/install.js';

interface Habits {
  /** Installs, and updates the lock file. */
  install: string[];
  /** Installs what the lock file says, and fails if package.json asks for something else. */
  frozen: string[];
}

const HABITS: Record<ManagerKind, Habits> = {
  npm: { install: ['install'], frozen: ['ci'] },
  yarn: {
    install: ['install'],
    frozen: ['install', '--frozen-lockfile', '--non-interactive'],
  },
  berry: { install: ['install'], frozen: ['install', '--immutable'] },
  pnpm: {
    install: ['install', '--no-frozen-lockfile', '--config.confirmModulesPurge=false'],
    frozen: ['install', '--frozen-lockfile', '--config.confirmModulesPurge=false'],
  },
  bun: { install: ['install'], frozen: ['install', '--frozen-lockfile'] },
};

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
