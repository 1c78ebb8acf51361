// What passes between the command line, the hooks and the thread that compiles. All of it is plain data.
import type { CodemodPlan } from '../api/load-codemods.js';
import type { InputErrorDetails } from '../source/errors.js';

/** Holds the `Settings` in every process under `exec --compile`. */
export const SETTINGS_VARIABLE = 'WEBPACK_CODEMOD_COMPILE';
/** Set in the thread that compiles and in what it starts, where no hook may act. */
export const INSIDE_VARIABLE = 'WEBPACK_CODEMOD_COMPILING';
/** The key under which a module with top-level `await` keeps the promise of its end. */
export const READY = 'webpack-codemod.ready';

/** What flags, or the `compile` key in package.json, say about the config. */
export interface Choice {
  config?: string;
  configName?: string;
  env?: string[];
  mode?: string;
  ext?: string[];
}

export interface Settings extends Choice {
  /** Where the search for a config starts. */
  folder: string;
  /** The default is the one in package.json. */
  plan?: CodemodPlan;
  command?: { name: string; args: string[] };
  /** Only `transpile` has one. */
  target?: string;
}

export type Format = 'commonjs' | 'module';

/** Where `transpile` reads and writes. */
export interface Layout {
  base: string;
  out: string;
  /** What Node takes a .js file in `out` for. */
  format: Format;
}

/** A file, or a request with loaders or a query as the file `issuer` wrote it. */
export interface Unit {
  request: string;
  issuer?: string;
}

export interface Output extends Unit {
  /** The file that it is made from. */
  source: string;
  output: string;
}

export interface Description {
  /** With the dot: those that the rules, `resolve.extensions` and `--ext` name. */
  endings: string[];
  /** The keys of `resolve.alias`. */
  aliases: string[];
  /** Says which config was taken, where there was a choice. */
  note?: string;
}

export interface SourceMap {
  version: number;
  sources: string[];
  sourcesContent?: (string | null)[];
  names: string[];
  mappings: string;
}

export interface Compiled {
  code: string;
  map: SourceMap;
  /** It has `await` at its top level. */
  waits?: boolean;
  /** It was written as an ES module, so its imports run before anything else in it. */
  isModule?: boolean;
}

export interface Transpiled extends Partial<Compiled> {
  /** No rule takes the file, so it is copied. */
  copy?: boolean;
  /** The project's modules that it imports. */
  reached: Output[];
  /** What its loaders emit, in base64 by name. */
  assets: Record<string, string>;
}

export interface Resolution {
  /** False for a module that the config empties. With none, webpack finds nothing. */
  file?: string | false;
  /** A package, of which Node's own choice of file comes first. */
  nodeFirst?: boolean;
}

/** How jest wants a file counted. */
export interface Coverage {
  /** The path of its babel-plugin-istanbul. */
  plugin: string;
  cwd: string;
}

export interface Jobs {
  describe(): Description;
  print(): string;
  compile(file: string, format: Format, coverage?: Coverage): Compiled;
  resolve(folder: string, request: string): Resolution;
  transpile(module: Output, layout: Layout): Transpiled;
  /** The project's files and folders that any answer so far depends on. */
  inputs(): string[];
}

export interface Failure extends InputErrorDetails {
  message: string;
  /** The config or a codemod is at fault, so no file can be compiled. */
  fatal?: boolean;
}

export interface Question {
  job: keyof Jobs;
  args: unknown[];
  /** Look at the config's files now, however recently that was done. */
  recheck: boolean;
}

/** `outdated`: something that the thread has loaded has changed, and a new thread must answer. */
export type Answer = { value: unknown } | { failure: Failure } | { outdated: true };
