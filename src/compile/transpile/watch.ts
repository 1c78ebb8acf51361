import fs from 'node:fs';
import path from 'node:path';

/** An editor saves in several steps. */
const SETTLE_MS = 80;

/** Watches folders and not files, since a file that is saved by a rename is a new one. */
export class FolderWatcher {
  readonly #watchers = new Map<string, fs.FSWatcher>();
  #files = new Set<string>();
  #whole = new Set<string>();
  #timer?: NodeJS.Timeout;

  constructor(private readonly onChange: () => void) {}

  /** From now on a change to one of the files counts, and any change directly in one of the folders. */
  watch(files: string[], folders: Iterable<string>): void {
    this.#files = new Set(files);
    const isFolder = (file: string): boolean => fs.statSync(file, { throwIfNoEntry: false })?.isDirectory() === true;
    this.#whole = new Set([...folders, ...files.filter(isFolder)]);
    const before = [...this.#watchers.values()];
    this.#watchers.clear();
    // All anew, since a folder may have been removed and made again.
    for (const folder of new Set([...this.#whole, ...files.map((file) => path.dirname(file))])) {
      try {
        const watcher = fs.watch(folder, (_event, name) => this.#changed(folder, name));
        this.#watchers.set(
          folder,
          watcher.on('error', () => {}),
        );
      } catch {
        // Loaders look into folders that do not exist, or that we may not read.
      }
    }
    for (const watcher of before) watcher.close();
  }

  #changed(folder: string, name: string | null): void {
    if (name && !this.#whole.has(folder) && !this.#files.has(path.join(folder, name))) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(this.onChange, SETTLE_MS);
  }
}
