import path from 'node:path';
import { type Command, Option } from 'commander';
import type { Choice } from '../../compile/protocol.js';
import { type CodemodFlags, collect } from '../options.js';

export interface CompileFlags extends CodemodFlags, Choice {
  use?: string[];
}

export interface TranspileFlags extends CompileFlags {
  outDir: string;
  watch?: boolean;
  ignore?: string[];
  basePath?: string;
  production?: boolean;
  target: string;
  sourceMap?: 'file' | 'inline';
}

const collectList = (value: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...value.split(',').filter(Boolean),
];

export function addChoiceOptions(command: Command): Command {
  return command
    .option('-c, --config <file>', 'the config to compile with')
    .option('--config-name <name>', 'which one, if it exports several')
    .option('--env <key=value>', 'for a config that is a function, as in webpack-cli (repeatable)', collect)
    .addOption(
      new Option('--mode <mode>', "in place of the config's own").choices(['development', 'production', 'none']),
    )
    .option('--ext <endings>', 'more endings to resolve and compile, such as .ts,.vue', collectList);
}

export function choiceOf({ config, configName, env, mode, ext }: Choice): Choice {
  return { config: config && path.resolve(config), configName, env, mode, ext };
}
