import { type Command, InvalidArgumentError } from 'commander';
import type { VerifyFlags } from '../flags/verify.js';
import { addDiscoveryOptions } from '../options.js';

/** A timer cannot wait much longer. */
const MAX_SECONDS = 2_000_000;

function seconds(value: string): number {
  if (!(Number(value) > 0)) throw new InvalidArgumentError('Give a number of seconds above 0.');
  return Math.min(Number(value), MAX_SECONDS);
}

export function addBuildOptions(command: Command): Command {
  return command
    .option('--script <name>', 'verify with this script of package.json (default: those that build the configs)')
    .option('--time-limit <seconds>', 'how long each build of the verification may take (default: 600)', seconds);
}

export function defineVerify(program: Command): void {
  const command = program
    .command('verify')
    .description('build a git ref and the working tree, each in a copy, and compare them; this runs your build')
    .argument('[paths...]', 'folders to search, or config files (default: the current folder)')
    .option('--against <ref>', 'the commit, branch or tag that has the old files (default: HEAD)');
  addDiscoveryOptions(addBuildOptions(command))
    .option('--report <file.md>', 'write the result as Markdown')
    .option('--json', 'print one JSON document')
    .action(async (paths: string[], flags: VerifyFlags) => {
      const { verify } = await import('../actions/verify.js');
      process.exitCode = await verify(paths, flags);
    });
}
