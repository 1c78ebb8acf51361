// Undoes two choices that npm makes when it resolves the lock file. It keeps an entry where it finds one.
import type { Locked } from '../project/lock/lock.js';
import { type NpmLock, readNpmLock } from '../project/lock/npm.js';
import { isRange } from '../project/versions/semver.js';
import { readText } from '../source/read.js';
import { importerOf } from './declared.js';
import { rewrite } from './refresh-lock.js';
import { accepts } from './registry.js';
import { isTool, type Situation } from './situation.js';

const MAX_MOVES = 30;

/** True when it changed the file. */
export function mendNpmLock(situation: Situation): boolean {
  const { manager, declared } = situation;
  const original = readText(manager.lockFile) ?? '';
  let text = original;
  for (let move = 0; move < MAX_MOVES; move += 1) {
    const lock = readNpmLock(manager.lockFile, text);
    const misplaced = lock && misplacedPeer(lock, (name) => declared.has(name));
    const next = misplaced ? lock.nested(...misplaced) : lock && withLibraryBack(lock, situation);
    if (next === undefined || next === text) break;
    text = next;
  }
  if (text !== original) rewrite(manager.lockFile, text);
  return text !== original;
}

/** To share one copy with a new tool, npm moves a library of the application, such as lodash, within its range. */
export function withLibraryBack(
  lock: NpmLock,
  { manager, declared, changed, oldLock }: Pick<Situation, 'manager' | 'declared' | 'changed' | 'oldLock'>,
): string | undefined {
  for (const { name, range, folder } of declared.values()) {
    const [now, old] = [lock, oldLock].map((each) => each?.direct(importerOf(manager, folder), name));
    if (!now || old?.id !== now.id || old.version === now.version || changed.has(name) || isTool(now)) continue;
    const asks = (entry: Locked, wanted: string | undefined): boolean =>
      wanted !== undefined && lock.child(entry, name) === now && !accepts(wanted, old.version);
    // A peer has to be the one copy.
    if (!accepts(range, old.version) || lock.packages().some((entry) => asks(entry, entry.peers?.[name]))) continue;
    const parents = lock.packages().filter((entry) => asks(entry, entry.dependencies[name]));
    if (parents.length > 0) return lock.nested(now, parents, (oldLock as NpmLock).recordOf(old));
  }
  return undefined;
}

/**
 * With `legacy-peer-deps`, npm puts a package at the top beside the wrong release of its peer, as it does with
 * ajv-keywords 5 and ajv 6. Gives the first such package whose dependents each have the right release.
 */
export function misplacedPeer(lock: NpmLock, isDeclared: (name: string) => boolean): [Locked, Locked[]] | undefined {
  for (const entry of lock.packages()) {
    const misses = (from: Locked): boolean =>
      Object.entries(entry.peers ?? {}).some(([name, range]) => {
        const peer = lock.child(from, name);
        return peer && isRange(range) && !accepts(range, peer.version);
      });
    if (isDeclared(entry.name) || !misses(entry)) continue;
    const parents = lock
      .packages()
      .filter((each) => entry.name in each.dependencies && lock.child(each, entry.name) === entry);
    if (parents.length > 0 && !parents.some(misses)) return [entry, parents];
  }
  return undefined;
}
