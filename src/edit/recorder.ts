import type { Origin } from '../source/source-file.js';
import type { Fields } from './code.js';
import type { Editor } from './editor.js';
import type { Insert, Operation } from './operations.js';

export interface RecorderOptions {
  /** For explicit requests, where replaced or deleted code takes its comments with it. */
  dropComments?: boolean;
  /** A key added in a helper goes before what the helper's other calls pass in. */
  yieldsToCallers?: boolean;
}

/** An editor as the code that writes its changes sees it. */
export interface Recorder extends Editor {
  readonly options: RecorderOptions;
  readonly operations: Operation[];
  /** Names for what this change adds to a chain. Two changes with one claim cannot both be made at once. */
  readonly claims: Set<string>;
  /** Writes additions that belong together as one: `write` runs again, with all the fields so far, for each that joins. */
  gather(group: unknown, more: Fields, write: (edit: Recorder, fields: Fields) => void): void;
  insertInto(list: Origin, insert: Omit<Insert, 'kind' | 'file' | 'node'>): void;
}
