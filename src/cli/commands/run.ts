import type { Command } from 'commander';
import {
  addCodemodOptions,
  addDiscoveryOptions,
  addWriteOptions,
  type CodemodFlags,
  type DiscoveryFlags,
  type WriteFlags,
} from '../options.js';
import { addScenarioOptions, parseLine, type ScenarioFlags } from '../selector-options.js';

export interface RunFlags extends DiscoveryFlags, WriteFlags, CodemodFlags, ScenarioFlags {
  report?: string;
  all?: boolean;
  at?: { file: string; line: number }[];
}

export function defineRun(program: Command): void {
  const command = program
    .command('run')
    .description('write the changes of your own codemods into the configs')
    .argument('[codemods...]', 'files or packages (default: the list in package.json)');
  addScenarioOptions(addWriteOptions(addDiscoveryOptions(addCodemodOptions(command))))
    .option('--report <file.md>', 'write a pull request description')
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
