// Writes into the output folder, and remembers what it wrote, so that it removes nothing else.
import fs from 'node:fs';
import path from 'node:path';
import { foldersUp, isInside, realPath, relativePath } from '../../source/paths.js';
import { isRecord, readJson } from '../../source/read.js';
import { digest } from '../names.js';

const LEDGER = '.webpack-codemod.json';

/** What a file was made from, relative to the folder, and the hash of what was written. */
type Written = { from: string; hash: string };

export class OutputFolder {
  readonly #ledger = new Map<string, Written>();
  readonly #current = new Set<string>();

  constructor(private readonly folder: string) {
    for (const [name, entry] of Object.entries(readJson(path.join(folder, LEDGER)) ?? {}))
      if (isRecord(entry) && typeof entry.from === 'string') this.#ledger.set(name, entry as Written);
  }

  /** Leaves a file alone if it is already so, which spares whatever watches the folder. Returns whether it wrote. */
  write(file: string, content: string | Buffer, source: string): boolean {
    if (!isInside(this.folder, realPath(file))) throw new Error(`${file} is outside the output folder.`);
    const name = relativePath(this.folder, file);
    const hash = digest(content);
    this.#current.add(name);
    this.#ledger.set(name, { from: relativePath(this.folder, source), hash });
    if (hashOf(file) === hash) return false;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content, { mode: fs.statSync(source).mode & 0o111 ? 0o777 : 0o666 });
    return true;
  }

  /**
   * Removes what was made from a file that is gone, or from one that now gives other files. What another run made
   * from other files stays, and so does a file that somebody has edited. Returns how many went.
   */
  finish(compiled: Set<string>): number {
    let removed = 0;
    for (const [name, { from, hash }] of this.#ledger) {
      const [file, source] = [path.resolve(this.folder, name), path.resolve(this.folder, from)];
      if (this.#current.has(name) || (fs.existsSync(source) && !compiled.has(source))) continue;
      this.#ledger.delete(name);
      if (!isInside(this.folder, realPath(file)) || hashOf(file) !== hash) continue;
      fs.rmSync(file);
      removed++;
      for (const folder of foldersUp(path.dirname(file))) {
        if (folder === this.folder || fs.readdirSync(folder).length > 0) break;
        fs.rmdirSync(folder);
      }
    }
    if (fs.existsSync(this.folder)) {
      const text = `${JSON.stringify(Object.fromEntries([...this.#ledger].sort()), null, 2)}\n`;
      if (hashOf(path.join(this.folder, LEDGER)) !== digest(text))
        fs.writeFileSync(path.join(this.folder, LEDGER), text);
    }
    return removed;
  }
}

function hashOf(file: string): string | undefined {
  return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? digest(fs.readFileSync(file)) : undefined;
}
