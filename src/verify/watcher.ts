import type { CommandOptions } from '../process/run-command.js';

/** Runs one long step, such as an install or a build: shows that it goes on, and gives it its time limit. */
export type Watcher = <T>(
  label: string,
  work: (options: Pick<CommandOptions, 'timeLimitMs' | 'onOutput'>) => Promise<T>,
) => Promise<T>;
