// Flags that webpack-cli no longer has, where the config can take over their job.
import type { Node } from '@babel/types';
import {
  code,
  type Context,
  expression,
  type MigrationEditor,
  type Origin,
  webpackExport,
  type WholeConfig,
} from '#kit';
import { definedNames, type Invocation, providedNames, valuesOf } from '#kit/project';
import { isFunction, staticKey, walk } from '#kit/syntax';
import { isNearArgv } from './argv-reads.js';
import { isKnownFlag } from './flags.js';

const ID = 'cli-to-config';

export interface MovedFlags {
  /** Each as `--flag value`: the config now has it. */
  inConfig: Set<string>;
  /** The project's own flags, which the config now reads from `--env`. */
  inEnv: Set<string>;
}

/** `--define process.env.NODE_ENV='"production"'`, which has a flag of its own now. */
export const definedNodeEnv = (value: string): string | undefined =>
  /^process\.env\.NODE_ENV=['"]?(\w+)['"]?$/.exec(value)?.[1];

export function moveFlags(context: Context, invocations: Invocation[]): MovedFlags {
  const moved: MovedFlags = { inConfig: new Set(), inEnv: new Set() };
  if (!context.enabled(ID)) return moved;
  const valuesIn = ({ args }: Invocation, flag: string): string[] =>
    valuesOf(args, flag).filter((value) => /^[^=$`%]+=[^$`%]+$/.test(value) && !definedNodeEnv(value));
  const configs = context.configs.filter(({ file }) => invocations.some(({ configFile }) => configFile === file.path));
  const isWhole = invocations.every(({ configFile }) => configs.some(({ file }) => file.path === configFile));
  for (const flag of isWhole ? Object.keys(SETTERS) : []) {
    // What only some scripts pass would have to stay conditional.
    const [first, ...others] = invocations.map((invocation) => valuesIn(invocation, flag));
    const shared = first?.filter((value) => others.every((values) => values.includes(value))) ?? [];
    if (shared.length === 0) continue;
    const fields = Object.fromEntries(shared.map((value) => value.split(/=([^]*)/, 2))) as Record<string, string>;
    for (const config of configs) {
      const present = [...definedNames(config), ...providedNames(config)];
      if (flag !== '--resolve-alias' && Object.keys(fields).every((name) => present.includes(name))) continue;
      context
        .as(ID)
        .change(config.value, `webpack-cli no longer has \`${flag}\`, so the config does the same.`, (edit) =>
          SETTERS[flag]?.(edit, config, fields),
        );
    }
    for (const value of shared) moved.inConfig.add(`${flag} ${value}`);
  }
  const custom = invocations.flatMap(({ args, serve }) =>
    args
      .map((arg) => arg.split('=', 1)[0] ?? '')
      .filter((arg) => /^--[a-z][\w-]*$/i.test(arg) && !isKnownFlag(arg, serve)),
  );
  for (const flag of new Set(custom)) if (readFromEnv(context, flag, invocations)) moved.inEnv.add(flag);
  return moved;
}

const SETTERS: Record<string, (edit: MigrationEditor, config: WholeConfig, fields: Record<string, string>) => void> = {
  '--define': (edit, { value }, fields) =>
    edit.append(value, 'plugins', code`new ${webpackExport(edit, 'DefinePlugin')}(${fields})`),
  '--provide': (edit, { value }, fields) =>
    edit.append(value, 'plugins', code`new ${webpackExport(edit, 'ProvidePlugin')}(${fields})`),
  '--resolve-alias': (edit, { value }, fields) => {
    for (const [name, target] of Object.entries(fields)) edit.set(value, ['resolve', 'alias', name], target);
  },
};

export const envKeyOf = (flag: string): string =>
  flag.slice(2).replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());

/** False, with nothing changed, unless the config reads the flag only in ways that can be followed. */
function readFromEnv(context: Context, flag: string, invocations: Invocation[]): boolean {
  const key = envKeyOf(flag);
  const parsesItself = context.evaluations.some(({ references }) =>
    references.some((each) => /^(yargs|minimist|commander|optimist|arg|mri)/.test(each.package)),
  );
  const hasValue = invocations.some(({ args }) => valuesOf(args, flag).some((value) => !value.startsWith('-')));
  const literals: Origin[] = [];
  for (const file of new Set(context.evaluations.flatMap(({ files }) => files))) {
    if (!file.text.includes(flag)) continue;
    walk(
      file.root,
      (node) => void (node.type === 'StringLiteral' && node.value.startsWith(flag) && literals.push({ file, node })),
    );
  }
  const members = new Map<Node, { at: Origin; argv: string }>();
  for (const { factory } of context.configs) {
    const parameter = factory && isFunction(factory.node) ? (factory.node.params as Node[])[1] : undefined;
    const argv = parameter?.type === 'AssignmentPattern' ? parameter.left : parameter;
    if (!factory || argv?.type !== 'Identifier') continue;
    walk(factory.node, (node) => {
      const isRead =
        node.type === 'MemberExpression' &&
        factory.file.slice(node.object) === argv.name &&
        [key, flag.slice(2)].includes(staticKey(node) ?? '');
      if (isRead) members.set(node, { at: { file: factory.file, node }, argv: argv.name });
    });
  }
  const isPlain = (at: Origin): boolean => !hasValue && isNearArgv(at) && at.file.slice(at.node).slice(1, -1) === flag;
  if (parsesItself || literals.length + members.size === 0 || !literals.every(isPlain)) return false;
  const message = `webpack-cli stops at flags that it does not know, so \`${flag}\` is now \`--env ${key}\`.`;
  for (const at of literals) context.as(ID).change(at, message, (edit) => edit.replace(at, key));
  for (const { at, argv } of members.values())
    context.as(ID).change(at, message, (edit) => edit.replace(at, expression(`${argv}.env.${key}`)));
  return true;
}
