// Puts back the files of a recorded run.
import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../source/errors.js';
import { leftoversOf } from '../source/save.js';
import { writeWhole } from '../source/whole-file.js';
import { FORMAT, type RecordedFile, stateOf } from './record.js';
import { forget, originalOf, type StoredRun } from './store.js';

export interface Restoration {
  /** The files that differ from what they were before the run. */
  files: RecordedFile[];
  /** Those of them that someone changed after the run. */
  edited: RecordedFile[];
}

export function planRestoration({ record }: StoredRun): Restoration {
  if (record.format > FORMAT) {
    throw new InputError(`The last run here left a record in format ${record.format}, which a newer release wrote.`, {
      next: 'Use that release of webpack-codemod.',
    });
  }
  const states = record.files.map((file) => ({ file, state: stateOf(file) }));
  return {
    files: states.filter(({ state }) => state !== 'original').map(({ file }) => file),
    edited: states.filter(({ state }) => state === 'edited').map(({ file }) => file),
  };
}

/** The record stays until all is back, so a second try goes on where one failed. */
export function restore(run: StoredRun, { files }: Restoration): void {
  const originals = files.map((file) => attempt(file, () => originalOf(run, file.before)));
  files.forEach((file, index) =>
    attempt(file, () => {
      const bytes = originals[index];
      if (!bytes) return fs.rmSync(file.path, { force: true });
      fs.mkdirSync(path.dirname(file.path), { recursive: true });
      writeWhole(file.path, bytes, file.mode);
    }),
  );
  for (const file of run.record.files)
    for (const leftover of leftoversOf(file.path, run.record.pid)) fs.rmSync(leftover, { force: true });
  forget(run);
}

function attempt<T>({ path: file }: RecordedFile, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw new InputError(`Cannot put the file back (${(error as NodeJS.ErrnoException).code}).`, {
      location: { file, line: 1, column: 1 },
      next: 'Check its permissions and the free space, then run `webpack-codemod undo` again.',
    });
  }
}
