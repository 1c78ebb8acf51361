import type { Origin, SourceFile } from '../source/source-file.js';
import type { Guard } from './guard.js';
import type { Hook } from './hook.js';
import type { External, ObjectValue, Option, Unknown } from './value.js';

/** One config that a file exports. A file that exports different objects on different branches gives one for each. */
export interface Config {
  file: SourceFile;
  /** Its position in an exported array, else 0. */
  index: number;
  value: ObjectValue | Unknown | External;
  when: Guard;
  /** Its true positions, when configs before it in the array are there on some branches only. */
  positions?: Option<number>[];
  /** Configs that cannot be seen come before it, so `index` may be too low. */
  misplaced?: boolean;
  /** The branches on which the file gets as far as exporting anything. */
  reached?: Guard;
  /** The name of the tool whose hook this is, such as Next.js. */
  host?: string;
  /** Set when the host makes the config, and the project only changes it. */
  hook?: Hook;
  /** Where the exported function's parameters are declared, when it is a function. */
  factory?: Origin;
}
