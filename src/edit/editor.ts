import type { Origin, SourceFile } from '../source/source-file.js';
import type { ArrayValue, Entry, ObjectValue, Value } from '../values/value.js';
import type { Code, Fields, NewValue } from './code.js';

/** An entry means the expression at its site; a value, the place that made it; an origin, that very node. */
export type Target = Entry | Value | Origin;

export interface Position {
  before?: Entry;
  after?: Entry;
  /** At the start rather than the end. */
  first?: boolean;
  /** In a merged config, the base that other configs share rather than the last part. */
  shared?: boolean;
  /** Entries, removed in the same change, whose comments move to the new one. */
  commentsFrom?: Entry[];
}

export interface ImportRequest {
  /** The variable to declare, unless the file already imports the same thing. */
  name: string;
  /** A named export, rather than the module itself. */
  export?: string;
}

/**
 * Changes to values, written where each value stands, in its file's style. Changes compose: code that
 * is moved keeps the edits made inside it, and several keys can be added to one new object. Imports that
 * lose their last use go too. A change that cannot be written safely throws EditRefused.
 */
export interface Editor {
  replace(target: Target, value: NewValue): void;
  /**
   * Removes a property, an assignment or a list item, with the `if` or `&&` that only served it. Given a
   * value that is one arm of a choice (see `armOf`), it removes that arm alone.
   * With `auto`, the default, a comment above stays when it may be about the following entries too.
   */
  remove(target: Target, options?: { comments?: 'auto' | 'drop' | 'keep' }): void;
  rename(entry: Entry, key: string): void;
  /** Puts properties in the place of one, whose comments stay. */
  replaceEntry(entry: Entry, fields: Fields): void;
  /** Sets a dotted path, replacing what is there and creating the objects on the way. */
  set(object: ObjectValue, path: string | string[], value: NewValue, position?: Position): void;
  /** Moves a property, with its comments, to a path under `object`; `value` replaces its value. */
  move(entry: Entry, object: ObjectValue, path: string | string[], value?: NewValue): void;
  insert(array: ArrayValue, value: NewValue, position?: Position): void;
  /** Adds to the array at a path, which is created with `initial` first if it is absent. */
  append(
    object: ObjectValue,
    path: string | string[],
    value: NewValue,
    initial?: NewValue[],
    position?: Position,
  ): void;
  /** Adds a statement, an argument or any other list item beside a node of that list. */
  insertBeside(anchor: Origin, side: 'before' | 'after', value: NewValue): void;
  /** Adds at either end of a list of syntax, which may be empty. */
  insertInto(list: Origin, insert: { side: 'before' | 'after'; value: NewValue }): void;
  /** Names a package's export, and imports it into whichever file the result is written to. */
  importOf(request: string, what: ImportRequest): Code;
  /** Replaces a whole file that no other change touches, or creates one. */
  writeFile(path: string, text: string): void;
  renameFile(file: SourceFile, to: string): void;
}
