// What a verification found. It is plain data, and `--json` prints it.

export const ASPECTS = ['files', 'references', 'modules', 'text', 'syntax', 'libraries', 'pages'] as const;
export type Aspect = (typeof ASPECTS)[number];

export type DifferenceKind =
  | 'file-gone'
  | 'file-renamed'
  | 'file-added'
  | 'asset-changed'
  | 'asset-holds-code'
  | 'missing-reference'
  | 'manifest-shape'
  | 'source-map-paths'
  | 'module-gone'
  | 'rules-gone'
  | 'import-moved'
  | 'context-keys'
  | 'comment-lost'
  | 'banner-lost'
  | 'es5-lost'
  | 'exports'
  | 'globals'
  | 'load-error'
  | 'printed-text'
  | 'page-error'
  | 'page-request'
  | 'page-text'
  | 'page-style';

export interface Difference {
  kind: DifferenceKind;
  /** From the package's folder: a file of the output, or for the kinds about modules a source file. */
  file: string;
  /** One sentence that follows the file's name. Code stands in backticks. */
  message: string;
  before: string;
  after: string;
  /** The likely one. */
  cause: string;
}

export interface Failure {
  step: 'install' | 'load' | 'validate' | 'build';
  messages: string[];
}

export interface BuildFailure extends Failure {
  /** All that the build printed, with the paths of the project in place of the copy's. */
  output: string;
  /** Set when the old build was tried and failed as well. */
  failedBefore?: boolean;
}

export interface Measures {
  files: number;
  bytes: number;
  seconds: number;
}

/** One script, or one config that no script builds, on both sides. */
export interface BuildComparison {
  script?: string;
  /** Absolute: the configs that it builds. */
  configs: string[];
  failure?: BuildFailure;
  differences: Difference[];
  compared: Aspect[];
  /** Aspects that the build has nothing of, such as libraries in an application, are in neither list. */
  notCompared: { what: string; why: string }[];
  notes: string[];
  before?: Measures;
  after?: Measures;
}

/** Files that had the same loaders as each other before, and have the same as each other now. */
export interface LoaderChange {
  /** Loaders in webpack's order, then the module type unless that is JavaScript or JSON. A `?` marks one that may not have applied. */
  before: string[];
  after: string[];
  /** From the project's folder. */
  files: string[];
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

/** How one config fared in the new build. */
export interface Verification {
  /** Absolute. */
  config: string;
  /** The script that ran, or whose flags and variables were used. */
  script?: string;
  failure?: Failure;
  warnings: number;
  /** How many of the project's files the build took in. */
  files: number;
  changes: LoaderChange[];
}

/**
 * `same`: everything was compared, and nothing differs. `unproven`: it builds and no fault was seen, but something
 * could not be compared. `different` and `failed` are exit 1.
 */
export type Status = 'same' | 'unproven' | 'different' | 'failed';

export interface Comparison {
  status: Status;
  builds: BuildComparison[];
}

export const hasFault = ({ status }: Comparison): boolean => status === 'failed' || status === 'different';

export function comparisonOf(builds: BuildComparison[]): Comparison {
  if (builds.some(({ failure }) => failure)) return { status: 'failed', builds };
  if (builds.some(({ differences }) => differences.length > 0)) return { status: 'different', builds };
  const isWhole = builds.length > 0 && builds.every(({ notCompared }) => notCompared.length === 0);
  return { status: isWhole ? 'same' : 'unproven', builds };
}
