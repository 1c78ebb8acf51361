/** Makes the package manager give `parent`, or every package, this range of a package, whatever it asks for. */
export interface Override {
  parent?: string;
  name: string;
  range: string;
  why: string;
}

/** What the registry, an install or a trial build showed, and the project's files did not. Plain data. */
export interface Evidence {
  /** For each range that was settled, why. */
  reasons?: Record<string, string>;
  overrides?: Override[];
  /** The peers of the packages that were held against one another. Their conflicts are already dealt with. */
  peers?: Record<string, Record<string, string>>;
  /** Node's modules that a browser build imports. */
  coreModules?: string[];
  /** Node's globals that a page uses. */
  globals?: string[];
  /** A strict ES module imports a file without its ending. */
  bareImports?: boolean;
  /** A loader rejects the options in a request that a source file makes. */
  rejectedRequests?: boolean;
  /** A page has lost comments, or reads otherwise, as minifying it would do. */
  pageText?: boolean;
  /** The old output was ES5. */
  es5?: boolean;
  /** The compiler stops at type packages that the project never asked for. */
  strayTypes?: boolean;
}
