// What the command and the processes of a build tell each other. The files here run in those processes.

export const SETTINGS_VARIABLE = 'WEBPACK_CODEMOD_PROBE';

export interface ProbeSettings {
  /** Gives old packages MD4 on a Node that has none. */
  legacy: boolean;
  /** A `sass` to load in place of a node-sass that has no binary. */
  sass?: string;
  /** Missing during an install. */
  build?: {
    /** Takes one JSON file for each `Note`. */
    notes: string;
    /** Holds the copy. */
    scratch: string;
    /** Takes what would be written elsewhere, under its absolute path. */
    outside: string;
    /** The user's own tree. */
    original: string;
    configs: string[];
  };
}

export type Note = { compile: Compile } | { leftOut: string };

export const EXTERNAL = '(external)';
export const EMPTY = '(empty module)';

export interface BuiltModule {
  file: string;
  query: string;
  /** False for one that was read and then found unused. */
  bundled: boolean;
  /** It belongs to a compilation that a plugin or loader made, as for a page's template. */
  inChild: boolean;
  /** Absolute paths, in webpack's order. Missing where the request names its own loaders. */
  loaders?: string[];
  type: string;
}

/** One finished run of a compiler. Paths are absolute as the probe notes them, and names once the command has read them. */
export interface Compile {
  /** The project's configs that its process had loaded. */
  configs: string[];
  /** Among the compilers of its process. */
  index: number;
  outputPath: string;
  publicPath: string;
  /** The dev server's folders, and the URL under which it serves the output. */
  served: { folders: string[]; publicPath?: string };
  platform: 'web' | 'node' | 'other';
  libraryType?: string;
  assets: string[];
  /** The files that each entry needs, in order. */
  entries: Record<string, string[]>;
  /** `split` is loaded at the start, beside an entry's own chunk. */
  chunks: { role: 'entry' | 'split' | 'lazy'; name?: string; files: string[] }[];
  modules: BuiltModule[];
  /** `target` is a file, `EXTERNAL` or `EMPTY`. */
  imports: { issuer: string; request: string; target: string }[];
  contexts: { folder: string; keys: string[] }[];
  /** The global variables that its externals expect. */
  externals: string[];
  errors: string[];
  warnings: number;
  /** What the installed dev server's schema says against `devServer`. */
  invalid?: string;
}

/** A config to build without a script. */
export interface Trial {
  configFile: string;
  bundler: string;
  /** The arguments of a config function. */
  env: unknown;
  argv: Record<string, unknown>;
  /** From the command line, where it overrules the config. */
  mode?: string;
  /** From `--config-name`; all are built when it is empty. */
  names: string[];
}

/** A bundle to load: as a module, as scripts that set globals, or as a program that prints. */
export interface Load {
  as: 'module' | 'script' | 'program';
  files: string[];
  externals: string[];
  /** Stand-ins for `window` and `document` are there. */
  withDom: boolean;
}

export interface Loaded {
  error?: string;
  /** The type of each export or global, by a path such as `default.add`. */
  members: Record<string, string>;
  printed: string[];
}

export const LOADED_MARK = '\nwebpack-codemod-loaded:';
