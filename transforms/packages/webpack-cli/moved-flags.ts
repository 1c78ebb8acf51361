// Flags that webpack-cli no longer has, where the config can take over their job.
import type { Node } from '@babel/types';
import {
  code,
  type Context,
  expression,
  formsAt,
  type MigrationEditor,
  type Origin,
  type PackageChange,
  type Plan,
  read,
  toPlain,
  webpackExport,
  type WholeConfig,
} from '#kit';
import { definedNames, type Invocation, providedNames, valuesOf, webpackInvocations } from '#kit/project';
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

/** Whether the scripts were written for webpack-cli 3, or for the command that came with webpack. */
export const hasOldScripts = (plan: Plan): boolean =>
  plan.has('webpack-cli')
    ? plan.crosses('webpack-cli', 4) || (plan.target !== undefined && !plan.reaches('webpack-cli', 4))
    : plan.from < 5;

const configsRunBy = (context: Context, invocations: Invocation[]): WholeConfig[] =>
  context.configs.filter(({ file }) => invocations.some(({ configFile }) => configFile === file.path));

/** What only some scripts pass would have to stay conditional. */
function sharedValues(context: Context, invocations: Invocation[], flag: string): string[] {
  const configs = configsRunBy(context, invocations);
  if (!invocations.every(({ configFile }) => configs.some(({ file }) => file.path === configFile))) return [];
  const [first = [], ...others] = invocations.map(({ args }) => valuesOf(args, flag));
  return first.filter((value) => !/[$`%]/.test(value) && others.every((values) => values.includes(value)));
}

interface Binding {
  written: string;
  rule: { test: RegExp; enforce?: string; loader: string };
}

/** `--module-bind txt=raw-loader`, and `--module-bind json` for json-loader. */
function bindingsOf(context: Context, invocations: Invocation[]): Binding[] {
  return [undefined, 'pre', 'post'].flatMap((enforce) => {
    const flag = enforce ? `--module-bind-${enforce}` : '--module-bind';
    return (context.plan.from < 2 ? [] : sharedValues(context, invocations, flag)).flatMap((value) => {
      const [, ending, loader = `${ending}-loader`] = /^(\w+)(?:=(.+))?$/.exec(value) ?? [];
      return ending
        ? { written: `${flag} ${value}`, rule: { test: new RegExp(`\\.${ending}$`), enforce, loader } }
        : [];
    });
  });
}

const hasRuleFor = (context: Context, config: WholeConfig, { rule }: Binding): boolean =>
  context.rulesOf(config).some(({ value }) => String(toPlain(read(value, 'test'))) === String(rule.test));

/** Ahead of the other transforms, so that they see these rules too. */
export const moduleBind: PackageChange = {
  in: 4,
  id: 'cli-module-bind',
  description: 'Turns `--module-bind` into a rule of the config.',
  stage: 'syntax',
  applies: (plan) => plan.to >= 5 && hasOldScripts(plan),
  run(context) {
    const invocations = webpackInvocations(context.project, 'original');
    for (const binding of bindingsOf(context, invocations)) {
      for (const config of configsRunBy(context, invocations)) {
        // With a rule of its own for these files, the order of the loaders is for a person to settle.
        if (hasRuleFor(context, config, binding) || formsAt(config.value, 'module.loaders').length > 0) continue;
        context.change(config.value, `webpack-cli no longer has \`${binding.written}\`, so it is now a rule.`, (edit) =>
          edit.append(config.value, 'module.rules', binding.rule),
        );
        context.kept(boundFlags).add(binding.written);
      }
    }
  },
};

const boundFlags = (): Set<string> => new Set();

export function moveFlags(context: Context, invocations: Invocation[]): MovedFlags {
  const moved: MovedFlags = { inConfig: new Set(), inEnv: new Set() };
  if (!context.enabled(ID)) return moved;
  const configs = configsRunBy(context, invocations);
  for (const binding of bindingsOf(context, invocations)) {
    const isRule = configs.every((config) => hasRuleFor(context, config, binding));
    if (isRule && context.kept(boundFlags).has(binding.written)) moved.inConfig.add(binding.written);
  }
  for (const flag of Object.keys(SETTERS)) {
    const shared = sharedValues(context, invocations, flag).filter(
      (value) => /^[^=]+=./.test(value) && !definedNodeEnv(value),
    );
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
