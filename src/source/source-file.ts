import type { Comment, Node } from '@babel/types';
import { type Encoding, UTF8 } from './encoding.js';
import { InputError, type Location } from './errors.js';
import { errorOffset, parseText, type Tree } from './parse.js';

export const MAX_FILE_CHARACTERS = 2_000_000;

/** A piece of syntax and the file it is in. */
export interface Origin {
  file: SourceFile;
  node: Node;
}

/** One version of a file's text. An edit makes a new SourceFile. */
export class SourceFile {
  #tree?: Tree;
  #lineEnds?: number[];

  constructor(
    readonly path: string,
    readonly text: string,
    readonly encoding: Encoding = UTF8,
    tree?: Tree,
  ) {
    this.#tree = tree;
  }

  /** Parses on first use, and throws an InputError for bad syntax. */
  get root(): Node {
    return (this.#tree ??= this.#parse()).root;
  }

  get comments(): Comment[] {
    return (this.#tree ??= this.#parse()).comments;
  }

  slice(node: Node | Comment): string {
    return this.text.slice(node.start ?? 0, node.end ?? 0);
  }

  locate(offset: number): Location {
    const ends = (this.#lineEnds ??= Array.from(this.text.matchAll(/\r\n?|\n/g), ({ index }) => index));
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((ends[middle] as number) < offset) low = middle + 1;
      else high = middle;
    }
    return { file: this.path, line: low + 1, column: offset - this.lineStart(offset) + 1 };
  }

  lineStart(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf('\n', offset - 1) + 1;
  }

  /** The indentation of the line that holds `offset`. */
  indentAt(offset: number): string {
    const start = this.lineStart(offset);
    let end = start;
    while (this.text[end] === ' ' || this.text[end] === '\t') end += 1;
    return this.text.slice(start, end);
  }

  /** The line end in use around `offset`, which matters in files that mix them. */
  eolAt(offset: number): string {
    const next = this.text.indexOf('\n', offset);
    const at = next < 0 ? this.text.lastIndexOf('\n') : next;
    return this.text[at - 1] === '\r' ? '\r\n' : '\n';
  }

  #parse(): Tree {
    const location = { file: this.path, line: 1, column: 1 };
    const next = 'Leave the file out with --ignore, or split it up.';
    if (this.text.length > MAX_FILE_CHARACTERS) {
      throw new InputError(`The file is longer than ${MAX_FILE_CHARACTERS} characters.`, { location, next });
    }
    try {
      return parseText(this.path, this.text);
    } catch (error) {
      if (error instanceof RangeError) throw new InputError('The code is nested too deeply.', { location, next });
      throw new InputError(`Syntax error: ${(error as Error).message.replace(/ \(\d+:\d+\)$/, '')}`, {
        location: this.locate(errorOffset(error)),
        text: this.text,
        next: 'Fix the syntax and run the command again.',
      });
    }
  }
}
