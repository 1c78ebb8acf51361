// Records live in the user's state folder: there they stay out of commits, and outlast `npm ci` and `git clean`.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { isInside } from '../source/paths.js';
import { listFolder, readJson } from '../source/read.js';
import { writeWhole } from '../source/whole-file.js';
import type { RunRecord } from './record.js';

export interface StoredRun {
  folder: string;
  record: RunRecord;
}

const RECORD = 'record.json';
const KEPT_MS = 30 * 24 * 60 * 60 * 1000;

/** The second is for users with no home to write in, as in many containers. */
function storeFolders(): string[] {
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  const state = XDG_STATE_HOME || LOCALAPPDATA || path.join(os.homedir(), '.local', 'state');
  return [
    path.join(state, 'webpack-codemod', 'runs'),
    path.join(os.tmpdir(), `webpack-codemod-runs-${process.getuid?.() ?? 'user'}`),
  ];
}

/** A record names files to overwrite, so one that another user could have planted is not read. */
function isPrivate(folder: string): boolean {
  const stats = fs.statSync(folder, { throwIfNoEntry: false });
  return stats !== undefined && (!process.getuid || (stats.uid === process.getuid() && (stats.mode & 0o022) === 0));
}

export function newRunFolder(): string {
  let failure: unknown = new Error('No folder for it is private.');
  for (const store of storeFolders()) {
    try {
      fs.mkdirSync(store, { recursive: true, mode: 0o700 });
      if (isPrivate(store)) return fs.mkdtempSync(store + path.sep);
    } catch (error) {
      failure = error;
    }
  }
  throw failure;
}

export function writeRecord({ folder, record }: StoredRun): void {
  writeWhole(path.join(folder, RECORD), JSON.stringify(record, null, 2));
}

export function originalOf({ folder }: StoredRun, fingerprint: string | null): Buffer | undefined {
  return fingerprint === null ? undefined : fs.readFileSync(path.join(folder, fingerprint));
}

export function forget({ folder }: StoredRun): void {
  fs.rmSync(folder, { recursive: true, force: true });
}

/** Newest first. */
function storedRuns(): StoredRun[] {
  const folders = storeFolders().flatMap((store) => {
    const names = listFolder(store).map(({ name }) => path.join(store, name));
    return names.length > 0 && isPrivate(store) ? names : [];
  });
  return folders
    .flatMap((folder) => {
      const data = readJson(path.join(folder, RECORD));
      return typeof data?.scope === 'string' ? { folder, record: data as unknown as RunRecord } : [];
    })
    .sort((a, b) => (a.record.startedAt < b.record.startedAt ? 1 : -1));
}

/** The last run that wrote in the project around one of these folders, or was started in `cwd`. */
export function lastRunIn(folders: string[], cwd?: string): StoredRun | undefined {
  return storedRuns().find(
    ({ record }) => record.cwd === cwd || folders.some((folder) => isInside(record.scope, folder)),
  );
}

/** Only the last run in a project can be undone. Records of projects that are gone, and old ones, go too. */
export function forgetEarlier(latest: StoredRun): void {
  for (const run of storedRuns()) {
    const { scope, startedAt } = run.record;
    const isOver = scope === latest.record.scope || Date.now() - Date.parse(startedAt) > KEPT_MS;
    if (run.folder !== latest.folder && (isOver || !fs.existsSync(scope))) forget(run);
  }
}
