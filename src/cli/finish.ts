import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { fileJson, formatFiles } from '../report/files.js';
import { colorDiff, plural, shownPath } from '../report/text.js';
import { diffBase, patchOf, readableDiff } from '../source/diff.js';
import { isInside, realPath } from '../source/paths.js';
import { saveChanges } from '../source/save.js';
import type { FileChange } from '../source/workspace.js';
import { Exit } from './exit.js';
import { journal, lastWholeRun } from './journal.js';
import type { WriteFlags } from './options.js';
import { print, printJson, say, stderrColors, stdoutColors } from './output.js';

export const writesFiles = (flags: WriteFlags): boolean => !flags.dryRun && !flags.check;

/**
 * The end of a command that changes files: writes them and says so, or does what `--dry-run`,
 * `--check` and `--json` ask for. `extra` joins the JSON document. Returns the exit code.
 */
export async function finish(changes: FileChange[], flags: WriteFlags, extra: object = {}): Promise<number> {
  if (writesFiles(flags)) await save(changes);
  if (flags.json) {
    printJson({ ...changesJson(changes, flags), ...extra });
  } else if (flags.dryRun) {
    printDiff(changes);
    say(summaryOf(changes, flags, stderrColors));
  } else {
    print(summaryOf(changes, flags, stdoutColors));
  }
  return flags.check && changes.length > 0 ? Exit.no : Exit.done;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Saves all or none, and keeps the record for `undo`. A signal that arrives meanwhile takes effect once that is done. */
export async function save(changes: FileChange[]): Promise<void> {
  if (changes.length === 0) return;
  const folders = changes.map(({ after }) => path.dirname(after.path));
  if (!journal.hasWritten) lastWholeRun(folders, false);
  let received: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => void (received = signal);
  for (const signal of SIGNALS) process.on(signal, hold);
  try {
    journal.saving(changes, () => saveChanges(changes));
  } finally {
    // Signals are delivered in the event loop's poll phase, and one always lies between two immediates.
    await setImmediate();
    await setImmediate();
    for (const signal of SIGNALS) process.off(signal, hold);
    if (received) process.kill(process.pid, received);
  }
}

export function printDiff(changes: FileChange[]): void {
  const cwd = process.cwd();
  const base = diffBase(changes, cwd);
  const forPerson = process.stdout.isTTY;
  for (const change of changes)
    process.stdout.write(forPerson ? colorDiff(readableDiff([change], base), stdoutColors) : patchOf([change], base));
  if (changes.some(({ after }) => !isInside(cwd, realPath(after.path)))) {
    say(`The diff reaches outside this folder: run \`git apply\` in ${shownPath(base)}`);
  }
}

export function changesJson(changes: FileChange[], flags: WriteFlags): object {
  return {
    written: writesFiles(flags) && changes.length > 0,
    files: changes.map(fileJson),
    diff: flags.dryRun ? readableDiff(changes, diffBase(changes, process.cwd())) : undefined,
  };
}

export function summaryOf(changes: FileChange[], flags: WriteFlags, colors: typeof stdoutColors): string {
  if (changes.length === 0) return 'Nothing to change.';
  const title = `${writesFiles(flags) ? 'Changed' : 'Would change'} ${plural(changes.length, 'file')}:`;
  return [colors.bold(title), ...formatFiles(changes, colors)].join('\n');
}
