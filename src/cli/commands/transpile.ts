import { type Command, Option } from 'commander';
import { addChoiceOptions, type TranspileFlags } from '../flags/compile.js';
import { addCodemodOptions, collect } from '../options.js';

export function defineTranspile(program: Command): void {
  const sourceMap = new Option('-s, --source-map [kind]', 'write source maps')
    .choices(['file', 'inline'])
    .preset('file');
  const command = program
    .command('transpile')
    .description("compile each file by itself with the project's webpack config, and keep the tree")
    .argument('<glob...>', 'files, folders or quoted patterns')
    .requiredOption('-d, --out-dir <folder>', 'where to write')
    .option('-w, --watch', 'compile again after each change')
    .option('--ignore <pattern>', 'leave out these files, written as in .gitignore (repeatable)', collect)
    .option('-b, --base-path <folder>', 'where the tree begins; the default is the folder that the patterns share')
    .addOption(new Option('-p, --production', 'the same as --mode production').conflicts('mode'))
    .option('-t, --target <target>', "webpack's target, for loaders and resolving", 'node')
    .addOption(sourceMap)
    .option('--use <codemod>', 'a file or a package; the default is the list in package.json (repeatable)', collect);
  addCodemodOptions(addChoiceOptions(command)).action(async (globs: string[], flags: TranspileFlags) => {
    const { transpile } = await import('../actions/transpile.js');
    process.exitCode = await transpile(globs, flags);
  });
}
