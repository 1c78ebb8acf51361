import paths from 'node:path';
import { disk, type FileStats, isRemembering, remembered } from './disk.js';
import { decode } from './encoding.js';
import { EditRefused, InputError } from './errors.js';
import { SourceFile } from './source-file.js';

/** `before` is missing for a new file. The two paths differ for a renamed one. */
export interface FileChange {
  before?: SourceFile;
  after: SourceFile;
}

/** Files as they would be after the edits so far. It reads the disk and never writes to it. */
export class Workspace {
  readonly #current = new Map<string, SourceFile | undefined>();
  readonly #original = new Map<string, SourceFile | undefined>();

  /**
   * `files` stand in for those on disk, and count as unchanged.
   * `whyReadOnly` completes "The file …" for each path that must not be changed.
   */
  constructor(
    files: SourceFile[] = [],
    readonly whyReadOnly: (path: string) => string | undefined = () => undefined,
  ) {
    for (const file of files) this.#remember(file.path, file);
  }

  /** Takes an absolute path. Undefined when there is no such file. */
  read(path: string): SourceFile | undefined {
    if (!this.#current.has(path)) this.#remember(path, readFromDisk(path));
    return this.#current.get(path);
  }

  isFile(path: string): boolean {
    return this.#current.has(path) ? this.#current.get(path) !== undefined : statOf(path)?.isFile() === true;
  }

  /** Replaces a file's text, or creates the file. */
  write(path: string, text: string): SourceFile {
    this.assertWritable(path);
    const file = new SourceFile(path, text, this.read(path)?.encoding);
    this.#current.set(path, file);
    return file;
  }

  assertWritable(path: string): void {
    const reason = this.whyReadOnly(path);
    if (reason === undefined) return;
    const location = { file: path, line: 1, column: 1 };
    throw new EditRefused(`The file ${reason}.`, { location, next: 'Make the change by hand.' });
  }

  /** Puts back a version that `read` returned earlier. */
  restore(file: SourceFile): void {
    this.#current.set(file.path, file);
  }

  /** Gives a function that puts all files back as they are now. */
  snapshot(): () => void {
    const saved = [this.#current, this.#original].map((files) => ({ files, entries: [...files] }));
    return () => {
      for (const { files, entries } of saved) {
        files.clear();
        for (const [path, file] of entries) files.set(path, file);
      }
    };
  }

  rename(from: string, to: string): void {
    this.assertWritable(from);
    const file = this.read(from);
    if (!file || this.read(to)) throw new InputError(`Cannot rename ${from} to ${to}.`);
    this.#original.set(to, this.#original.get(from));
    this.#current.set(to, new SourceFile(to, file.text, file.encoding));
    this.#remember(from, undefined);
  }

  /** The file as it was on disk. */
  original(path: string): SourceFile | undefined {
    this.read(path);
    return this.#original.get(path);
  }

  changes(): FileChange[] {
    const changes: FileChange[] = [];
    for (const [path, after] of this.#current) {
      const before = this.#original.get(path);
      if (after && (before?.text !== after.text || before.path !== path)) changes.push({ before, after });
    }
    return changes.sort((a, b) => (a.after.path < b.after.path ? -1 : 1));
  }

  #remember(path: string, file: SourceFile | undefined): void {
    this.#original.set(path, file);
    this.#current.set(path, file);
  }
}

/** Undefined for anything that cannot be reached, whatever the reason. */
export const statOf = remembered((path): FileStats | undefined => {
  // One missing node_modules folder answers for every package in it.
  const folder = paths.dirname(path);
  if (isRemembering() && folder !== path && !statOf(folder)) return undefined;
  try {
    return disk().stat(path);
  } catch {
    return undefined;
  }
});

const MAX_FILE_BYTES = 64 * 2 ** 20;

function readFromDisk(path: string): SourceFile | undefined {
  const stats = statOf(path);
  if (!stats?.isFile()) return undefined;
  const location = { file: path, line: 1, column: 1 };
  if (stats.size > MAX_FILE_BYTES) {
    throw new InputError('The file is too large to read.', { location, next: 'Leave it out with --ignore.' });
  }
  try {
    const { text, encoding } = decode(disk().read(path));
    return new SourceFile(path, text, encoding);
  } catch (error) {
    throw new InputError(`Cannot read the file (${(error as NodeJS.ErrnoException).code}).`, {
      location,
      next: 'Check its permissions.',
    });
  }
}
