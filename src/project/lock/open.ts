import path from 'node:path';
import { remembered } from '../../source/disk.js';
import { readText } from '../../source/read.js';
import { statOf } from '../../source/workspace.js';
import type { Lock } from './lock.js';
import { readNpmLock } from './npm.js';
import { readPnpmLock } from './pnpm.js';
import { readYarnLock } from './yarn.js';

const READERS: Record<string, (file: string, text: string) => Lock | undefined> = {
  'pnpm-lock.yaml': readPnpmLock,
  'yarn.lock': readYarnLock,
  'npm-shrinkwrap.json': readNpmLock,
  'package-lock.json': readNpmLock,
};

export const LOCK_FILES = Object.keys(READERS);

export const readLock = (file: string, text: string): Lock | undefined =>
  text ? READERS[path.basename(file)]?.(file, text) : undefined;

// The packages of a workspace share a lock file, and follow one another.
const MAX_CACHED = 4;
const cache = new Map<string, Lock | undefined>();

/** Undefined for a file that is missing, broken or of a kind that cannot be read. */
export function openLock(file: string): Lock | undefined {
  const stats = statOf(file);
  if (!stats) return undefined;
  const key = `${file}:${stats.mtimeMs}:${stats.size}`;
  if (!cache.has(key)) {
    if (cache.size >= MAX_CACHED) cache.clear();
    cache.set(key, readLock(file, readText(file) ?? ''));
  }
  return cache.get(key);
}

/** Some projects have two. */
export const locksIn = remembered((folder): Lock[] =>
  LOCK_FILES.flatMap((name) => openLock(path.join(folder, name)) ?? []),
);
