import type { Command } from 'commander';

export function defineList(program: Command): void {
  program
    .command('list')
    .description('list the transforms that migrate can run')
    .option('--json', 'print one JSON document')
    .action(async (flags: { json?: boolean }) => {
      const { list } = await import('../actions/list.js');
      list(flags);
    });
}
