// Answers on disk, each with the stamps of all that it was made from.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { foldersUp } from '../../source/paths.js';
import { digest } from '../names.js';
import { areCurrent, forgetPackages, isOfPackage, pathsIn, type Stamps, takeReads, unrecorded } from './reads.js';

interface Entry {
  /** The fingerprint of the config. */
  config: string;
  own: Stamps;
  /** The name of a `Link`. */
  shared?: string;
  value: unknown;
}

/** The shared reads only grow, so each addition is stored once and names the one before it. */
interface Link {
  before?: string;
  stamps: Stamps;
}

const loadedModules = createRequire(import.meta.url).cache;

export function cacheFolderFor(root: string): string {
  const installed = [...foldersUp(root)].find((folder) => fs.existsSync(path.join(folder, 'node_modules')));
  return path.join(installed ?? root, 'node_modules', '.cache', 'webpack-codemod');
}

export class Cache {
  /** The project's paths that any answer has depended on. */
  readonly inputs = new Set<string>();
  /** The project's share of the shared reads: this thread's, and those of the stored answers that it has given. */
  readonly #trusted: Stamps = {};
  readonly #verdicts = new Map<string, boolean>();
  #latest?: string;

  constructor(
    private readonly folder: string,
    /** Runs that differ in this keep their answers side by side. */
    private readonly variant: string,
    private readonly config: string,
  ) {
    this.#settleReads();
  }

  isOutdated(): boolean {
    forgetPackages();
    return !areCurrent(this.#trusted);
  }

  /** `make` calls its argument if the answer must not be kept. */
  async answer<T>(question: unknown[], make: (dontKeep: () => void) => Promise<T>): Promise<T> {
    const name = digest(JSON.stringify([this.variant, question]));
    const stored = this.#read<Entry>(name);
    if (stored?.config === this.config && areCurrent(stored.own) && this.#holds(stored.shared)) {
      this.#addInputs(stored.own);
      return stored.value as T;
    }
    let keep = true;
    let value: T;
    let own: Stamps;
    try {
      value = await make(() => (keep = false));
    } finally {
      own = this.#settleReads();
    }
    // With no read to its name, nothing could ever show that it is out of date.
    if (keep && Object.keys(own).length > 0)
      this.#write(name, { config: this.config, own, shared: this.#latest, value } satisfies Entry);
    return value;
  }

  #settleReads(): Stamps {
    const { own, shared } = takeReads((file) => file in loadedModules);
    this.#addInputs(own);
    if (Object.keys(shared).length > 0) {
      const link: Link = { before: this.#latest, stamps: shared };
      this.#latest = digest(JSON.stringify(link));
      this.#write(this.#latest, link);
      this.#verdicts.set(this.#latest, true);
      this.#trust(shared);
    }
    return own;
  }

  #holds(name: string | undefined): boolean {
    if (name === undefined) return true;
    let verdict = this.#verdicts.get(name);
    if (verdict === undefined) {
      const link = this.#read<Link>(name);
      verdict = link !== undefined && this.#holds(link.before) && areCurrent(link.stamps);
      this.#verdicts.set(name, verdict);
      if (link && verdict) this.#trust(link.stamps);
    }
    return verdict;
  }

  #trust(stamps: Stamps): void {
    for (const [key, stamp] of Object.entries(stamps)) if (!isOfPackage(key)) this.#trusted[key] ??= stamp;
    this.#addInputs(stamps);
  }

  #addInputs(stamps: Stamps): void {
    for (const file of pathsIn(stamps)) this.inputs.add(file);
  }

  #read<T>(name: string): T | undefined {
    try {
      return JSON.parse(unrecorded(() => fs.readFileSync(path.join(this.folder, name), 'utf8'))) as T;
    } catch {
      return undefined;
    }
  }

  /** By a rename, since other processes read meanwhile. */
  #write(name: string, data: Entry | Link): void {
    const draft = path.join(this.folder, randomUUID());
    try {
      fs.mkdirSync(this.folder, { recursive: true });
      fs.writeFileSync(draft, JSON.stringify(data));
      fs.renameSync(draft, path.join(this.folder, name));
    } catch {
      // A read-only project works, only slower.
    }
  }
}

const MAX_DEPTH = 12;

/** Covers what a config takes from the clock or from another program, which leaves no read behind. */
export function fingerprintOf(config: object): string {
  const seen = new Set<unknown>();
  const print = (value: unknown, depth: number): string => {
    if (typeof value === 'function') return Function.prototype.toString.call(value);
    if (typeof value !== 'object' || value === null || value instanceof RegExp)
      return `${typeof value} ${String(value)}`;
    if (value instanceof Date) return String(value.getTime());
    if (seen.has(value) || depth > MAX_DEPTH || value === process.env) return '';
    seen.add(value);
    const fields =
      value instanceof Map || value instanceof Set
        ? [...value.entries()]
        : Object.entries(Object.getOwnPropertyDescriptors(value)).map(([key, field]) => [key, field.value]);
    return `${value.constructor?.name}{${fields.map(([key, field]) => `${String(key)}:${print(field, depth + 1)}`).join()}}`;
  };
  return digest(print(config, 0));
}
