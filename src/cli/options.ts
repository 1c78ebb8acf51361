import { type Command, InvalidArgumentError, Option } from 'commander';

export interface DiscoveryFlags {
  config?: string[];
  ignore?: string[];
}

export interface WriteFlags {
  dryRun?: boolean;
  check?: boolean;
  json?: boolean;
  yes?: boolean;
}

/** For an option that may be given several times. */
export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function collectIds(value: string, earlier: string[] = []): string[] {
  const named = value.split(/[,\s]+/).filter(Boolean);
  if (named.length === 0) throw new InvalidArgumentError('Name at least one transform.');
  return [...earlier, ...named];
}

export function addDiscoveryOptions(command: Command): Command {
  return command
    .option('-c, --config <file>', 'use this config and look for no others (repeatable)', collect)
    .option('--ignore <pattern>', 'leave out these files, written as in .gitignore (repeatable)', collect);
}

export function addWriteOptions(command: Command): Command {
  return command
    .option('--dry-run', 'write nothing, and print a diff that `git apply` takes')
    .option('--check', 'write nothing, and exit 1 if anything would change')
    .option('--json', 'print one JSON document')
    .option('-y, --yes', 'take the safe default at each question');
}

export interface FormatFlags {
  format?: 'text' | 'github';
}

export function addFormatOption(command: Command): Command {
  return command.addOption(
    new Option('--format <format>', 'github adds workflow annotations').choices(['text', 'github']).conflicts('json'),
  );
}

export interface CodemodFlags {
  option?: string[];
}

export function addCodemodOptions(command: Command): Command {
  return command.option(
    '-o, --option <key=value>',
    'an option for the codemods, as JSON or text (repeatable)',
    collect,
  );
}

/** A key with no value is true. */
export function codemodOptionsOf({ option = [] }: CodemodFlags): Record<string, unknown> {
  const parse = (text: string): unknown => {
    try {
      return JSON.parse(text);
    } catch {
      return text;
    }
  };
  return Object.fromEntries(
    option.map((pair) => pair.split(/=(.*)/s)).map(([key, value = 'true']) => [key, parse(value)]),
  );
}
