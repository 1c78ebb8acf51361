/**
 * How a module is asked for.
 * - `default`, `namespace`, `named`, `bare`: the kinds of `import` statement. `dynamic`: `import()`.
 * - `require`: the result is used as it is. `require-default`: its `.default` is read.
 *   `require-either`: the code copes with both. A `require` whose result is dropped is `bare`.
 * - `url`: `url()` in CSS, or an attribute in HTML. `stylesheet`: `@import` and its like.
 */
export type ImportForm =
  | 'default'
  | 'namespace'
  | 'named'
  | 'bare'
  | 'dynamic'
  | 'require'
  | 'require-default'
  | 'require-either'
  | 'url'
  | 'stylesheet';

/** A request as it stands in a file. */
export interface Mention {
  /** As written, with any loaders and query. For a context, its folder. */
  request: string;
  form: ImportForm;
  offset: number;
  /** For `named`, the names. */
  names?: string[];
  /** For `require.context` and computed requests: which files of the folder are meant, each as `./name`. */
  context?: { pattern: RegExp; recursive: boolean };
  /** For HTML, such as `img:src`. */
  attribute?: string;
}

/** `mixed-exports` is `import` beside `module.exports`; `computed-require` is `require(x)` with no fixed folder. */
export type Oddity = 'System.import' | 'mixed-exports' | 'computed-require' | '__dirname' | '__filename';

export interface Outline {
  mentions: Mention[];
  oddities: { kind: Oddity; offset: number }[];
}
