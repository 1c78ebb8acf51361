// What transforms that serve all packages, and targets, are told about each one.
import type { Plan } from '../project/plan.js';
import type { Releases } from '../project/versions/releases.js';

export interface OptionList {
  of: 'loader' | 'plugin';
  /** The key of the object, or list of objects, that takes these. Without it, the options themselves. */
  under?: string;
  /** The oldest major that takes no others. The list holds until one with a later `since` does. */
  since: number;
  /** Separated by spaces. */
  keys: string;
}

export interface UnderRspack {
  /** From this version on, it built a project under Rspack with no webpack installed. */
  worksFrom?: string;
  /** It loads webpack itself, which therefore stays. */
  loadsWebpack?: boolean;
  /** Rspack has it built in, and one of the target's own transforms sees to it. */
  builtIn?: boolean;
  /** Only webpack has a use for it, so it leaves package.json. */
  unneeded?: boolean;
  /** It relies on parts of webpack that Rspack lacks: what to do. */
  unsupported?: string;
  /** Its edition for Rspack. */
  twin?: {
    name: string;
    /** The named export that stands for the old default export. Without it, the exports are the same. */
    export?: string;
    /** It is an ES module, whose default export `require` does not unwrap. */
    isEsm?: boolean;
    if?(plan: Plan): boolean;
  };
  /** The ids of its own changes that what takes its place needs too, whichever version the project has. */
  changes?: string[];
}

export interface PackageFacts extends Releases {
  /** All the options that it takes. Any other is reported. */
  options?: OptionList[];
  /** The major in which a loader began to make ES modules. */
  esModuleSince?: number;
  /** No release works with webpack 5 or installs beside it: what to do. */
  retired?: string;
  /** The package that took over when it stopped at webpack 4, and is used in the same way. */
  successor?: string;
  /** Why webpack 5 needs no such plugin, which is then removed. */
  needless?: string;
  /** It works with webpack 5, but nobody looks after it: what to use. */
  unmaintained?: string;
  /** Packages that load it by name without depending on it. It stays as long as one of them does. */
  loadedBy?: string[];
  /** A build can use it although no config names it, so its changes are never skipped. */
  implicit?: boolean;
  rspack?: UnderRspack;
}
