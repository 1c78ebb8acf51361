// The record that `undo` reads, and what the last run left undone.
import { InputError } from '../source/errors.js';
import { realPath } from '../source/paths.js';
import { Journal } from '../undo/journal.js';
import { planRestoration, restore } from '../undo/restore.js';
import { lastRunIn, type StoredRun } from '../undo/store.js';
import { say } from './output.js';

export const journal = new Journal((error) =>
  say(`This run cannot be undone with \`undo\`: its record could not be written. ${error.message}`),
);

/** Writing takes milliseconds. After this long, a process of that number is another. */
const STILL_WRITING_MS = 60_000;

function isStillRunning({ record }: StoredRun): boolean {
  if (record.pid === process.pid || Date.now() - Date.parse(record.startedAt) > STILL_WRITING_MS) return false;
  try {
    return process.kill(record.pid, 0);
  } catch {
    return false;
  }
}

/**
 * The last run in these folders, unless it was stopped while it wrote: then the files are half old and half new,
 * and nothing can be read from them. With `startOver` they are put back, so that this run does the job whole.
 */
export function lastWholeRun(folders: string[], startOver: boolean): StoredRun | undefined {
  const run = lastRunIn(folders.map(realPath));
  if (run?.record.state !== 'writing') return run;
  if (isStillRunning(run))
    throw new InputError('Another run is writing in this project.', { next: 'Wait for it to end.' });

  const restoration = planRestoration(run);
  if (restoration.files.length > 0 && (!startOver || restoration.edited.length > 0)) {
    throw new InputError('The last run here was interrupted while it wrote, and left its changes unfinished.', {
      next: `Run \`webpack-codemod undo${restoration.edited.length > 0 ? ' --force' : ''}\` to put its files back.`,
    });
  }
  if (!startOver) return undefined;
  restore(run, restoration);
  if (restoration.files.length > 0)
    say('The last run here was interrupted while it wrote. Its files were put back, and this run starts from them.');
  return undefined;
}
