// What the command and the process that runs the user's config tell each other.

/** One build to try. */
export interface Trial {
  root: string;
  configFile: string;
  bundler: 'webpack' | '@rspack/core';
  /** The arguments of a config function. */
  env: unknown;
  argv: Record<string, unknown>;
  /** From the command line, where it overrules the config. */
  mode?: string;
  /** From `--config-name`; all are built when it is empty. */
  names: string[];
  /** An empty folder that takes all the output. */
  scratch: string;
}

/** One of the project's files, as the build treated it. */
export interface BuiltFile {
  /** The config's position in an exported array. */
  index: number;
  /** Absolute, with its query. */
  resource: string;
  /** Absolute paths, in webpack's order. */
  loaders: string[];
  type: string;
}

export interface Failure {
  step: 'install' | 'load' | 'validate' | 'build';
  messages: string[];
}

export interface Outcome {
  failure?: Failure;
  files: BuiltFile[];
  warnings: number;
}
