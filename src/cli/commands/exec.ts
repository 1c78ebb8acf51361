import type { Command } from 'commander';
import { addChoiceOptions } from '../flags/compile.js';
import type { ExecFlags } from '../flags/exec.js';
import { addCodemodOptions, collect } from '../options.js';

export function defineExec(program: Command): void {
  const command = program
    .command('exec')
    .description('apply codemods at run time, inside a tool that embeds webpack; or run tests through the config')
    .usage('[options] -- <command...>')
    .argument('<command...>', 'the tool and its arguments, such as react-scripts build')
    .option('--use <codemod>', 'a file or a package; the default is the list in package.json (repeatable)', collect)
    .option('--dry-run', "build nothing, and print the tool's config with the change as a diff")
    .option('--compile', "have node, mocha or jest load the project's files through its webpack config")
    .passThroughOptions();
  addChoiceOptions(addCodemodOptions(command)).action(async (words: string[], flags: ExecFlags) => {
    const { exec } = await import('../actions/exec.js');
    process.exitCode = await exec(words, flags);
  });
}
