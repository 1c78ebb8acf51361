import fs from 'node:fs';
import path from 'node:path';
import { readLock } from '../project/lock/open.js';
import { decode, encode } from '../source/encoding.js';
import { readText } from '../source/read.js';
import { bytesAt, writeWhole } from '../source/whole-file.js';
import type { Manager } from '../project/install.js';
import { staleEntries } from './stale-entries.js';

export interface Refreshed {
  /** The packages whose entries were dropped, or for pnpm are to be updated. */
  names: string[];
  /** The faults of single releases among them. */
  reasons: string[];
}

/** Takes out of the lock file what stands in the way of the install. `named` go wherever they are. */
export function refreshLock(manager: Manager, roots: string[], named: string[] = []): Refreshed {
  const lock = readLock(manager.lockFile, readText(manager.lockFile) ?? '');
  if (!lock) return { names: [], reasons: [] };
  const { entries, reasons } = staleEntries(lock, manager, roots, named);
  if (entries.size > 0 && lock.without) rewrite(manager.lockFile, lock.without(entries));
  return { names: [...new Set([...entries].map(({ name }) => name))].sort(), reasons };
}

export function rewrite(file: string, text: string): void {
  const { encoding } = decode(bytesAt(file) ?? Buffer.alloc(0));
  writeWhole(fs.realpathSync(file), encode(text, encoding), fs.statSync(file).mode);
}

/** With no lock file, npm would start from the old node_modules and stop there. Its own list of that can be refreshed. */
export function lockWhatIsInstalled({ kind, folder, lockFile }: Manager): void {
  const hidden = path.join(folder, 'node_modules', '.package-lock.json');
  if (kind === 'npm' && !fs.existsSync(lockFile) && fs.existsSync(hidden)) fs.copyFileSync(hidden, lockFile);
}
