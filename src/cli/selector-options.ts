// The flags that say which rules are meant, and under which circumstances the config is read.
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Scenario } from '../evaluate/evaluation.js';
import type { Selector } from '../rules/select.js';

export interface SelectorFlags extends Selector {
  plugin?: string;
}

export interface ScenarioFlags {
  mode?: string;
  env?: Record<string, string | true>;
  var?: Record<string, string>;
  issuer?: string;
  assumeUnset?: boolean;
}

export interface Place {
  file: string;
  line: number;
  column?: number;
}

export function addSelectorOptions(command: Command, { manyPlaces = false } = {}): Command {
  const parseAt = (text: string, earlier: Place[] = []): Place | Place[] =>
    manyPlaces ? [...earlier, parseLine(text)] : parseLine(text);
  return command
    .option('--file <path>', 'rules that give this file, or a file with this .ending, a loader or a type', nonEmpty)
    .option('--loader <name>', 'rules or use items with this loader', nonEmpty)
    .option('--plugin <name>', 'plugins of this package or class', nonEmpty)
    .addOption(new Option('--enforce <stage>', 'rules that run in this stage').choices(['pre', 'normal', 'post']))
    .option(
      '--at <file:line>',
      'the rule, use item or plugin that is written there',
      parseAt as (text: string) => unknown,
    )
    .option('--name <name>', 'the rule, use item or plugin with this name in a chain', nonEmpty);
}

export function addScenarioOptions(command: Command): Command {
  return command
    .option('--mode <mode>', 'sets argv.mode and NODE_ENV', nonEmpty)
    .option('--env <key[=value]>', "sets a key of a config function's env, as in webpack-cli (repeatable)", addEnv)
    .option('--var <name=value>', 'sets an environment variable (repeatable)', addVariable)
    .option('--issuer <file>', 'the file that does the importing', nonEmpty)
    .option('--assume-unset', 'takes any variable, env key or argument that is not given as absent');
}

export function selectorOf({ file, loader, enforce, at, name, issuer }: SelectorFlags): Selector {
  return { file, loader, enforce, at, name, issuer };
}

/** `--issuer` alone selects nothing. */
export function hasSelector({ file, loader, plugin, enforce, at, name }: SelectorFlags): boolean {
  return [file, loader, plugin, enforce, at, name].some((part) => part !== undefined);
}

export function scenarioOf({ mode, env, var: vars, assumeUnset }: ScenarioFlags): Scenario {
  return { mode, env, vars, assumeUnset };
}

function nonEmpty(text: string): string {
  if (text === '') throw new InvalidArgumentError('It must not be empty.');
  return text;
}

export function parseLine(text: string): Place {
  const [, file, line, column] = /^(.+?):([1-9]\d*)(?::(\d+))?$/.exec(text) ?? [];
  if (file === undefined) throw new InvalidArgumentError('Write it as webpack.config.js:12.');
  return { file, line: Number(line), column: column ? Number(column) : undefined };
}

function addEnv(text: string, earlier: ScenarioFlags['env']): ScenarioFlags['env'] {
  const [, key, value] = /^([^=]+)(?:=(.*))?$/s.exec(text) ?? [];
  if (key === undefined) throw new InvalidArgumentError('Write it as production or target=web.');
  return { ...earlier, [key]: value ?? true };
}

function addVariable(text: string, earlier: ScenarioFlags['var']): ScenarioFlags['var'] {
  const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Write it as NAME=value.');
  return { ...earlier, [name]: value };
}
