// Every look at a project's files goes through here, so that a git commit can stand in for the disk.
// Resolving imports asks the same questions hundreds of times for one package, so answers can be remembered.
import fs from 'node:fs';

export type FileStats = Pick<fs.Stats, 'isFile' | 'isDirectory' | 'size' | 'mtimeMs'>;
export type FolderEntry = Pick<fs.Dirent, 'name' | 'isFile' | 'isDirectory' | 'isSymbolicLink'>;

/** Paths are absolute. Where there is no such file, `stat` gives undefined and the others throw. */
export interface Disk {
  stat(path: string): FileStats | undefined;
  read(path: string): Buffer;
  list(path: string): FolderEntry[];
  realPath(path: string): string;
}

export const REAL_DISK: Disk = {
  stat: (path) => fs.statSync(path, { throwIfNoEntry: false }),
  read: (path) => fs.readFileSync(path),
  list: (path) => fs.readdirSync(path, { withFileTypes: true }),
  realPath: (path) => fs.realpathSync.native(path),
};

let current = REAL_DISK;

export const disk = (): Disk => current;

/** Runs synchronous work that writes nothing, with other files in place of those on the disk. */
export function onDisk<T>(other: Disk, work: () => T): T {
  const before = current;
  forgetAnswers();
  current = other;
  try {
    return whileReading(work);
  } finally {
    current = before;
    forgetAnswers();
  }
}

const tables: Map<string, unknown>[] = [];
let depth = 0;

/** Runs synchronous work that writes nothing. Until it ends, `remembered` functions answer each question once. */
export function whileReading<T>(work: () => T): T {
  depth += 1;
  try {
    return work();
  } finally {
    depth -= 1;
    if (depth === 0) forgetAnswers();
  }
}

function forgetAnswers(): void {
  for (const table of tables) table.clear();
}

export const isRemembering = (): boolean => depth > 0;

/** For a function of a path whose answer depends only on the disk. Callers must not change the answer. */
export function remembered<T>(ask: (path: string) => T): (path: string) => T {
  const table = new Map<string, T>();
  tables.push(table);
  return (path) => {
    if (depth === 0) return ask(path);
    const known = table.get(path);
    if (known !== undefined || table.has(path)) return known as T;
    const answer = ask(path);
    table.set(path, answer);
    return answer;
  };
}
