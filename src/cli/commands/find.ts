import type { Command } from 'commander';
import type { FindFlags } from '../flags/find.js';
import { addDiscoveryOptions } from '../options.js';
import { addScenarioOptions, addSelectorOptions } from '../selector-options.js';

export function defineFind(program: Command): void {
  const command = program
    .command('find')
    .description('list the rules, use items or plugins that match a selector')
    .argument('[paths...]', 'folders to search, or config files');
  addDiscoveryOptions(addScenarioOptions(addSelectorOptions(command)))
    .option('--uses', 'list use items instead of rules')
    .option('--plugins', 'list plugins instead of rules')
    .option('--json', 'print one JSON document')
    .action(async (paths: string[], flags: FindFlags) => {
      const { find } = await import('../actions/find.js');
      process.exitCode = find(paths, flags);
    });
}
