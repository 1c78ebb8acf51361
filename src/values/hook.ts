import type { Origin } from '../source/source-file.js';
import type { ObjectValue } from './value.js';

declare module './value.js' {
  interface Container {
    supplied?: Supplied;
  }
}

/** Where a project's code meets a config, or a loader's options, that a host has made. */
export interface Hook {
  host: string;
  /** The project's function that is given the object, when there is one. */
  receiver?: Origin;
  /** A call such as customize-cra's `override(…)`, each of whose arguments is such a function. */
  steps?: Origin;
  /** The key of its first argument that holds the object, when that is not the argument itself. */
  key?: string;
  /** The config as the host hands it over. */
  config?: ObjectValue;
  /** What the host's file exports, which is where a hook can be added. */
  settings?: ObjectValue;
}

/** Marks an object or array that a host has made. It has no source; what the hook adds to it does. */
export interface Supplied {
  hook: Hook;
  /** From the object that the hook is given. */
  path: string[];
  /** The host need not have made it, so a write has to. */
  mayBeMissing?: boolean;
}
