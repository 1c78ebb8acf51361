import { Argument, type Command, Option } from 'commander';
import type { OperationName } from '../../edit/requests/request.js';
import { type EditFlags, OPERANDS } from '../flags/edit.js';
import { addDiscoveryOptions, addWriteOptions, collect } from '../options.js';
import { addScenarioOptions, addSelectorOptions } from '../selector-options.js';

export function defineEdit(program: Command): void {
  const usage = Object.entries(OPERANDS).map(([name, operands]) => `  ${[name, ...operands].join(' ')}`);
  const command = program
    .command('edit')
    .description('make one change to rules, use items, plugins, lists or options')
    .addArgument(new Argument('<operation>', 'see below').choices(Object.keys(OPERANDS)))
    .argument('[operands...]', 'KEY.PATH, and CODE: one JavaScript expression')
    .addOption(new Option('--before', 'insert before the match').conflicts('after'))
    .option('--after', 'insert after the match')
    .addOption(new Option('--all', 'change every candidate, without asking').conflicts('first'))
    .option('--first', 'change the first candidate, without asking')
    .option('--hook', "change a framework's own rules, with code in its webpack hook")
    .option('--import <name=package>', 'import a name that CODE uses; {name} for a named export (repeatable)', collect)
    .option('--deps', 'declare the packages that the change needs, and drop those that it leaves unused')
    .addHelpText('after', `\nOperations:\n${usage.join('\n')}`);
  addWriteOptions(addDiscoveryOptions(addScenarioOptions(addSelectorOptions(command, { manyPlaces: true })))).action(
    async (operation: OperationName, operands: string[], flags: EditFlags) => {
      const { edit } = await import('../actions/edit.js');
      process.exitCode = await edit(operation, operands, flags);
    },
  );
}
