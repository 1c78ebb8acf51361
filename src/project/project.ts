import type { Workspace } from '../source/workspace.js';

/** One package and the configs that belong to it. */
export interface Project {
  /** The absolute folder of its package.json, else of its configs. */
  root: string;
  /** Absolute paths of the files that webpack or a host is given; not the helpers that those import. */
  configFiles: string[];
  /** Absolute paths of the project's own programs that call `webpack()`. */
  buildScripts?: string[];
  /** The folders of other packages in its monorepo that hold parts of its configs. Known once those are evaluated. */
  partners?: string[];
  /** Configs that scripts name, but in a language that cannot be read. */
  foreignConfigs?: string[];
  workspace: Workspace;
}
