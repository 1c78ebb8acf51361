import type { Command } from 'commander';
import type { UndoFlags } from '../flags/undo.js';

export function defineUndo(program: Command): void {
  program
    .command('undo')
    .description('put back the files that the last run wrote')
    .argument('[folder]', 'a folder of the project (default: the current one)')
    .option('--force', 'also put back files that were edited since')
    .option('--dry-run', 'write nothing, and list the files')
    .option('--json', 'print one JSON document')
    .option('-y, --yes', 'accepted for scripts; undo asks nothing')
    .action(async (folder: string | undefined, flags: UndoFlags) => {
      const { undo } = await import('../actions/undo.js');
      undo(folder, flags);
    });
}
