import type { Command } from 'commander';
import type { LintFlags } from '../flags/lint.js';
import { addDiscoveryOptions, addFormatOption, collectIds } from '../options.js';
import { addScenarioOptions } from '../selector-options.js';

export function defineLint(program: Command): void {
  const command = program
    .command('lint')
    .description('find mistakes in the configs')
    .argument('[paths...]', 'folders to search, or config files')
    .option('--fix', 'make the changes that have one right answer')
    .option('--dry-run', 'print the diff of --fix, and write nothing')
    .option('--only <ids>', 'run only these checks (comma-separated, repeatable)', collectIds)
    .option('--skip <ids>', 'leave out these checks', collectIds);
  addFormatOption(addDiscoveryOptions(addScenarioOptions(command)))
    .option('--json', 'print one JSON document')
    .action(async (paths: string[], flags: LintFlags) => {
      const { lint } = await import('../actions/lint.js');
      process.exitCode = await lint(paths, flags);
    });
}
