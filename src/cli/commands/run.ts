import type { Command } from 'commander';
import type { RunFlags } from '../flags/run.js';
import { addCodemodOptions, addDiscoveryOptions, addWriteOptions } from '../options.js';
import { addScenarioOptions, parseLine } from '../selector-options.js';

export function defineRun(program: Command): void {
  const command = program
    .command('run')
    .description('write the changes of your own codemods into the configs')
    .argument('[codemods...]', 'files or packages (default: the list in package.json)');
  addScenarioOptions(addWriteOptions(addDiscoveryOptions(addCodemodOptions(command))))
    .option('--report <file.md>', 'write a pull request description')
    .option('--deps', 'declare the packages that the change needs, and drop those that it leaves unused')
    .option('--all', 'answer yes to every question')
    .option(
      '--at <file:line>',
      'answer yes to the question at this line, and no to others (repeatable)',
      (text, earlier: RunFlags['at'] = []) => [...earlier, parseLine(text)],
    )
    .action(async (codemods: string[], flags: RunFlags) => {
      const { run } = await import('../actions/run.js');
      process.exitCode = await run(codemods, flags);
    });
}
