import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { errorJson, formatError, unexpectedError } from '../report/errors.js';
import { InputError } from '../source/errors.js';
import { commands } from './commands/index.js';
import { Exit, isCancellation } from './exit.js';
import { printJson, say, stderrColors } from './output.js';

/** Runs one command, which sets `process.exitCode`. */
export async function main(args: string[]): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) stream.on('error', onOutputError);
  const program = new Command('webpack-codemod')
    .description(manifest.description)
    .version(manifest.version)
    .enablePositionalOptions()
    .configureOutput({ outputError: () => {} })
    .exitOverride();
  for (const define of commands) define(program);
  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    const own = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
    const command = program.commands.find((each) => each.name() === args[0]);
    process.exitCode = fail(error, own.includes('--json'), command);
  }
}

/** A reader such as `head` may leave early. The command still finishes and keeps its exit code. */
function onOutputError(this: NodeJS.WriteStream, { code }: NodeJS.ErrnoException): void {
  if (code === 'EPIPE' || process.exitCode === Exit.badInput) return;
  // Half a diff must not pass for a whole one.
  process.exitCode = Exit.badInput;
  process.on('exit', () => (process.exitCode = Exit.badInput));
  if (this === process.stdout) say(formatError(new InputError(`Cannot write the output (${code}).`), stderrColors));
}

function fail(error: unknown, json: boolean, command: Command | undefined): number {
  if (error instanceof CommanderError && error.exitCode === 0) return Exit.done;
  if (error instanceof CommanderError && error.code === 'commander.help' && !json) return Exit.badInput;
  if (isCancellation(error)) {
    say('Stopped. Nothing was written.');
    return Exit.interrupted;
  }
  const shown = asInputError(error, command);
  if (json) printJson({ error: errorJson(shown) });
  else say(formatError(shown, stderrColors));
  return Exit.badInput;
}

function asInputError(error: unknown, command: Command | undefined): InputError {
  if (error instanceof InputError) return error;
  if (error instanceof CommanderError) {
    const next = `Run \`webpack-codemod ${command ? `${command.name()} ` : ''}--help\` for usage.`;
    return new InputError(error.message.replace(/^error: /, ''), { next });
  }
  if ((error as NodeJS.ErrnoException | undefined)?.syscall === 'uv_cwd')
    return new InputError('The current folder no longer exists.', { next: 'Change to one that does.' });
  return unexpectedError(error);
}
