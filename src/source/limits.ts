// A limit never passes in silence. Code that stops short says so here, and the command reports it.

import type { Origin } from './source-file.js';

export interface Shortfall {
  /** A piece of code, or the path of a file or folder. */
  where: Origin | string;
  /** What was left out, and why. */
  message: string;
  /** What a person has to do. Missing when it is only worth knowing. */
  next?: string;
}

let listener: ((shortfall: Shortfall) => void) | undefined;

export const stoppedShort = (where: Shortfall['where'], message: string, next?: string): void =>
  listener?.({ where, message, next });

/** Runs synchronous work, and hears of each limit that it meets. */
export function watchingLimits<T>(listen: (shortfall: Shortfall) => void, work: () => T): T {
  const outer = listener;
  listener = listen;
  try {
    return work();
  } finally {
    listener = outer;
  }
}
