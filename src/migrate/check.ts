// A check of `lint`. It reads what a transform reads, and reports mistakes instead of changes.
import type { Editor } from '../edit/editor.js';
import type { Context, Place } from './transform.js';

export interface Mistake {
  /** The first is where it is reported. */
  at: Place[];
  message: string;
  next: string;
  /** The absolute path of a file of the project that shows it. */
  example?: string;
  /** Only where there is one right answer. It may throw EditRefused. */
  fix?(edit: Editor): void;
}

export interface Check {
  id: string;
  description: string;
  /** Gives only what is certain. The context holds no code that evaluation never reached. */
  run(context: Context): Iterable<Mistake>;
}
