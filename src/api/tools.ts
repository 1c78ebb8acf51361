import type { JSCodeshift } from 'jscodeshift';

/** What `code` and `imports` give: the real thing on a live config, and a stand-in for its source on a draft. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- nothing says what type it has, unless the caller does
export type Expression = any;

/** The parts of the context that differ between a live config and a draft. */
export interface Tools {
  /** The project's folder. */
  root: string;
  /** On a draft: the file that exports the config. */
  file?: string;
  /** Under `exec`: the command that is running. */
  command?: { name: string; args: string[] };
  /** An expression, written as it is. Values in `${…}` stay values. */
  code<T = Expression>(strings: TemplateStringsArray | string, ...values: unknown[]): T;
  /** A package, or one of its exports. On a draft the import is added where it is needed. */
  imports<T = Expression>(request: string, exportName?: string): T;
  /** On a draft: jscodeshift, whose nodes are accepted as values. */
  readonly j: JSCodeshift;
}
