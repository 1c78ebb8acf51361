import { type Command, InvalidArgumentError, Option } from 'commander';
import { TO_VALUES } from '../../project/target-names.js';
import type { MigrateFlags } from '../flags/migrate.js';
import { addDiscoveryOptions, addWriteOptions, collectIds } from '../options.js';
import { addBuildOptions } from './verify.js';

function oneOf<T extends string | number>(...allowed: T[]): (value: string) => T {
  return (value) => {
    const found = allowed.find((each) => String(each) === value.toLowerCase());
    if (found === undefined) throw new InvalidArgumentError(`Use one of ${allowed.join(', ')}.`);
    return found;
  };
}

export function defineMigrate(program: Command): void {
  const command = program
    .command('migrate')
    .description('move a project to a newer webpack, to Rspack, or from a Next.js hook to Turbopack')
    .argument('[paths...]', 'folders to search, or config files (default: the current folder)')
    .option(
      '--to <target>',
      `${TO_VALUES.slice(0, -1).join(', ')} or ${TO_VALUES.at(-1)} (default: 5)`,
      oneOf<string | number>(...TO_VALUES),
    )
    .option('--from <major>', 'the webpack major in use now (default: read from the project)', oneOf(1, 2, 3, 4, 5))
    .option('--only <ids>', 'run only these transforms, separated by commas', collectIds)
    .option('--native', "replace loaders and plugins with webpack's built-in features");
  addMigrationOptions(command).action(async (paths: string[], flags: MigrateFlags) => {
    const { migrate } = await import('../actions/migrate.js');
    process.exitCode = await migrate(paths, flags);
  });
}

/** Those that `upgrade` shares. */
export function addMigrationOptions(command: Command): Command {
  command.option('--skip <ids>', 'leave these transforms out', collectIds);
  return addWriteOptions(addDiscoveryOptions(addBuildOptions(command)))
    .option('--force', 'also rewrite files that have uncommitted changes')
    .addOption(new Option('-i, --interactive', 'show each change and ask').conflicts(['yes', 'check']))
    .addOption(new Option('--install', "then run the project's package manager").conflicts(['dryRun', 'check']))
    .addOption(
      new Option('--verify', 'then compare the old build with the new; this runs your build').conflicts([
        'dryRun',
        'check',
      ]),
    )
    .option('--report <file.md>', 'write a pull request description')
    .addOption(
      new Option('--format <format>', 'github adds workflow annotations').choices(['text', 'github']).conflicts('json'),
    );
}
