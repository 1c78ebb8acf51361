import type { Command } from 'commander';
import type { DiffFlags } from '../flags/diff.js';
import { addDiscoveryOptions, addFormatOption } from '../options.js';
import { addScenarioOptions } from '../selector-options.js';

export function defineDiff(program: Command): void {
  const command = program
    .command('diff')
    .description('compare what the configs mean at a git ref and now, or at two refs')
    .argument('[ref]', 'a commit, A..B, or A...B to start from the merge base', 'HEAD')
    .argument('[other-ref]', 'a later commit (default: the working tree)');
  addFormatOption(addDiscoveryOptions(addScenarioOptions(command)))
    .option('--check', 'exit 1 on a change, or on a changed part that cannot be known')
    .option('--json', 'print one JSON document')
    .option('--report <file.md>', 'write a pull request comment')
    .action(async (ref: string, other: string | undefined, flags: DiffFlags) => {
      const { diff } = await import('../actions/diff.js');
      process.exitCode = diff(other === undefined ? [ref] : [ref, other], flags);
    });
}
