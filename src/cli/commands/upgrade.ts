import type { Command } from 'commander';
import type { UpgradeFlags } from '../flags/upgrade.js';
import { addMigrationOptions } from './migrate.js';

export function defineUpgrade(program: Command): void {
  const command = program
    .command('upgrade')
    .description('move loaders and plugins to newer majors, and the config with them')
    .argument('[packages...]', 'each as NAME or NAME@MAJOR (default: all that are known)')
    .option('--since <ref>', 'follow the bumps in package.json since this git ref, and choose no versions');
  addMigrationOptions(command).action(async (packages: string[], flags: UpgradeFlags) => {
    const { upgrade } = await import('../actions/upgrade.js');
    process.exitCode = await upgrade(packages, flags);
  });
}
