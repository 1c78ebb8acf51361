import path from 'node:path';
import { plural, printable, shownPath } from '../../report/text.js';
import { InputError } from '../../source/errors.js';
import { realPath } from '../../source/paths.js';
import type { RecordedFile } from '../../undo/record.js';
import { planRestoration, restore } from '../../undo/restore.js';
import { lastRunIn } from '../../undo/store.js';
import type { UndoFlags } from '../flags/undo.js';
import { print, printJson, stdoutColors } from '../output.js';

export function undo(folder: string | undefined, { force, dryRun, json }: UndoFlags): void {
  const run = lastRunIn([realPath(path.resolve(folder ?? '.'))], folder === undefined ? process.cwd() : undefined);
  if (!run) {
    throw new InputError('There is nothing to undo: no run has written in this project since the last undo.', {
      next: 'Run it in the folder of that project. A record is kept for 30 days, on the machine that made it.',
    });
  }
  const restoration = planRestoration(run);
  if (!force) refuseEdited(restoration.edited);
  if (!dryRun) restore(run, restoration);

  const files = restoration.files.map(({ path: file, before }) => ({
    file: shownPath(file),
    action: before === null ? 'removed' : 'restored',
  }));
  const installs = run.record.installs.map(({ command, folder }) => ({ command, folder: shownPath(folder) }));
  if (json) return printJson({ written: !dryRun && files.length > 0, files, installs });
  if (files.length === 0) return print('The files of the last run are already as they were before it.');
  print(stdoutColors.bold(`${dryRun ? 'Would put' : 'Put'} back ${plural(files.length, 'file')}:`));
  for (const { file, action } of files) print(`  ${printable(file)}${action === 'removed' ? ' (removed)' : ''}`);
  for (const { command, folder } of dryRun ? [] : installs)
    print(`\nNext, run \`${command}\`${folder === '.' ? '' : ` in ${printable(folder)}`}, to get the old packages.`);
}

function refuseEdited(edited: RecordedFile[]): void {
  if (edited.length === 0) return;
  const names = edited.map((file) => shownPath(file.path)).join(', ');
  throw new InputError(`${names} ${edited.length === 1 ? 'was' : 'were'} edited after the run. Nothing was put back.`, {
    next: 'Keep a copy of those edits, then pass --force.',
  });
}
