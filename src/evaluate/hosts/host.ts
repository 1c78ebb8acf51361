// What is known of a tool that embeds webpack.
import type { ChainHost } from '../../values/chain.js';

export interface HookSpec {
  /** A dotted path into what the file exports; empty for the export itself. */
  at: string;
  /**
   * What a function there is given: the config as an `object` or a `chain`, or a tool's own interface.
   * `part` is no function, but a piece of config that belongs under `into`.
   */
  gets: 'object' | 'chain' | 'part' | 'gatsby' | 'neutrino' | 'karma' | 'cypress';
  into?: string;
  /** A key of the piece that the host keeps to itself. */
  omit?: string;
  /** The key of the first argument that holds the config. */
  key?: string;
  /** What the host does with the function's result. With `required` the build fails without one. */
  result?: 'required' | 'optional' | 'merged';
  /** An object in place of the function is merged into the config. */
  mergesObject?: boolean;
  /** Among the function's options, the key that is true in development. */
  dev?: string;
}

/** What may make a host run another webpack than its version suggests, or another bundler. */
export interface Circumstances {
  /** Of the host's package. */
  major: number;
  /** The text of the host's own settings files, without comments. */
  settings: string;
  /** The text of package.json's scripts. */
  scripts: string;
  has(name: string): boolean;
}

export interface Bundler {
  /** webpack's major, or the name of what builds in its place. */
  runs: number | string;
  /** For webpack 4 or another bundler: what would give webpack 5. */
  change?: string;
}

export interface Host {
  name: string;
  /** Matches the file's absolute path, written with forward slashes and without its ending. */
  file: RegExp;
  /** For a file name that others use too: package.json has a dependency that matches. */
  dependency?: RegExp;
  /** For a file name that others use too: the file's text matches. */
  imports?: RegExp;
  /** The file's text matches, or discovery passes it over. */
  mentions?: RegExp;
  /** In the order in which the host applies them. */
  hooks: HookSpec[];
  /** Methods of the host's package that add to the config, each with the path that it adds to. `[]` marks one item. */
  calls?: { package: string; methods: Record<string, string> };
  /** Each hook serves a build of its own. */
  separate?: boolean;
  /** The file may export a function that returns the settings. */
  factory?: boolean;
  /**
   * For the first of these packages that the project has: from which of its majors on it runs which
   * webpack. With `project`, or with no entry, the host runs the webpack that the project installs.
   */
  runs?: Record<string, Record<number, number | 'project'>>;
  /** Overrides `runs`. `files` count from the package's folder, and are tried with each script ending. */
  bundler?: { files: string[]; choose(circumstances: Circumstances): Bundler | undefined };
  /** For a project that has no hook: what gives it one. */
  withoutHook?: string;
  /** What to move to for webpack 5. Missing when no release runs it. */
  forWebpack5?: string;
  /** For a project that has the package and no such file yet: the file to create. */
  starter?: { package: string; file: string };
  /** The host loads the webpack that the project installs, and works with its own major only. */
  sharesWebpack?: boolean;
  /** It hooks into another tool, which may be webpack's own command. */
  wraps?: boolean;
  rules?: ChainHost['rules'];
  uses?: ChainHost['uses'];
  /** Those of them that keep their loaders in `oneOf` entries. */
  nestedRules?: string[];
  /** The host's `oneOf` list has no conditions of its own. */
  bareOneOf?: boolean;
}
