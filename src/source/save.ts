import fs from 'node:fs';
import path from 'node:path';
import { decode, encode } from './encoding.js';
import { InputError } from './errors.js';
import { isInNodeModules, realPath } from './paths.js';
import type { FileChange } from './workspace.js';

interface Write {
  /** The file that is replaced or renamed, with links followed. */
  source?: string;
  target: string;
  bytes: Buffer;
}

/**
 * Writes all of the changes or none. New contents are first staged beside their targets and then
 * renamed into place, so no file is ever half written. Throws an InputError when nothing was written.
 */
export function saveChanges(changes: FileChange[]): void {
  const writes = changes.map((change) => attempt(change.after.path, () => plan(change)));
  const undo: (() => void)[] = [];
  try {
    for (const write of writes) attempt(write.target, () => stage(write, undo));
    for (const write of writes) attempt(write.target, () => commit(write, undo));
  } catch (error) {
    // If putting a file back fails too, that error goes up and the backups stay on disk.
    for (const step of undo.reverse()) step();
    throw error;
  }
  for (const { source } of writes) if (source) fs.rmSync(backupOf(source), { force: true });
}

const sibling = (file: string, ending: string, pid = process.pid): string =>
  path.join(path.dirname(file), `.${path.basename(file)}.${pid}.${ending}`);
/** What a process that was killed while it saved may have left beside a file. */
export const leftoversOf = (file: string, pid: number): string[] =>
  ['new', 'old'].map((end) => sibling(file, end, pid));
const stagedOf = (file: string): string => sibling(file, 'new');
const backupOf = (file: string): string => sibling(file, 'old');

function plan({ before, after }: FileChange): Write {
  const target = realPath(after.path);
  const source = before && realPath(before.path);
  const bytes = encode(after.text, after.encoding);
  if (isInNodeModules(target))
    throw refusal(target, 'The file is in node_modules.', 'Change it in the package that it comes from.');
  if (after.encoding.charset === 'latin1' && /[\u0100-\uffff]/.test(after.text)) {
    throw refusal(
      target,
      'The file is not UTF-8, and its encoding cannot hold the new text.',
      'Save it as UTF-8 and run the command again.',
    );
  }
  if (source !== target && fs.lstatSync(after.path, { throwIfNoEntry: false })) {
    throw refusal(target, 'The file already exists.', 'Move it away and run the command again.');
  }
  if (source) {
    if (!fs.existsSync(source) || decode(fs.readFileSync(source)).text !== before.text) {
      throw refusal(source, 'The file changed after it was read.', 'Run the command again.');
    }
    // Renaming over a read-only file would succeed, against its owner's wish.
    fs.accessSync(source, fs.constants.W_OK);
  }
  return { source, target, bytes };
}

function stage({ source, target, bytes }: Write, undo: (() => void)[]): void {
  const created = fs.mkdirSync(path.dirname(target), { recursive: true });
  if (created) undo.push(() => fs.rmSync(created, { recursive: true }));
  const stats = source === undefined ? undefined : fs.statSync(source);
  const staged = stagedOf(target);
  const descriptor = fs.openSync(staged, 'wx', stats?.mode);
  undo.push(() => fs.rmSync(staged, { force: true }));
  try {
    fs.writeFileSync(descriptor, bytes);
    if (stats) copyOwnerAndMode(descriptor, stats);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
  if (source) {
    undo.push(() => fs.rmSync(backupOf(source), { force: true }));
    fs.copyFileSync(source, backupOf(source));
  }
}

function copyOwnerAndMode(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  try {
    fs.fchownSync(descriptor, uid, gid);
  } catch (error) {
    // Only root may give a file away.
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') throw error;
  }
  fs.fchmodSync(descriptor, mode);
}

function commit({ source, target }: Write, undo: (() => void)[]): void {
  fs.renameSync(stagedOf(target), target);
  if (source !== target) undo.push(() => fs.rmSync(target));
  if (source === undefined) return;
  if (source !== target) fs.rmSync(source);
  undo.push(() => fs.renameSync(backupOf(source), source));
}

function attempt<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw refusal(
      file,
      `Cannot write the file (${code}).`,
      'Check its permissions and the free space, then run the command again.',
    );
  }
}

function refusal(file: string, message: string, next: string): InputError {
  return new InputError(`${message} Nothing was written.`, { location: { file, line: 1, column: 1 }, next });
}
