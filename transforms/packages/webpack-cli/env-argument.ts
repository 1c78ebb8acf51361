// Up to webpack-cli 3, `--env production` gave a config function the string, and no flag gave undefined.
import path from 'node:path';
import type { Node } from '@babel/types';
import { type Context, expression, type MigrationEditor, type Origin } from '#kit';
import { type Invocation, textFilesOf } from '#kit/project';
import { isFunction } from '#kit/syntax';
import { isTested, type Use, usesOf } from './env-uses.js';
import { keepAbsence, keepNumbers } from './env-values.js';

export const ENV_KEY = 'target';
const ID = 'cli-env-string';

export interface EnvMigration {
  /** The config files that now take the word from `env.target`, so that their scripts have to pass it there. */
  keyed: Set<string>;
}

export function migrateEnvArguments(context: Context, invocations: Invocation[]): EnvMigration {
  const keyed = new Set<string>();

  const factories = new Map(
    context.configs.flatMap(({ factory, file, host }) =>
      factory && !host ? [[factory.node, { factory, file }] as const] : [],
    ),
  );
  for (const { factory, file } of factories.values()) {
    const calls = invocations.filter(({ configFile }) => configFile === file.path);
    // A build script calls the function itself, with whatever it likes.
    if (calls.length === 0 && (invocations.length > 0 || context.project.buildScripts?.length)) continue;
    if (migrateFactory(context, factory, calls) && context.enabled(ID)) keyed.add(file.path);
  }
  return { keyed };
}

function migrateFactory(context: Context, { file, node: factory }: Origin, calls: Invocation[]): boolean {
  const parameter = isFunction(factory) ? (factory.params as Node[])[0] : undefined;
  const name = parameter?.type === 'AssignmentPattern' ? parameter.left : parameter;
  if (!isFunction(factory) || !parameter || name?.type !== 'Identifier') return false;
  const fallback = parameter.type === 'AssignmentPattern' ? parameter.right : undefined;
  const at = { file, node: parameter };
  const report = context.as(ID);
  const uses = usesOf(name, { file, node: factory.body as Node });
  const has = (kind: Use['kind']): boolean => uses.some((use) => use.kind === kind);
  const words = calls.flatMap(({ envWords }) => envWords);
  const defaults = uses.flatMap((use) => (use.kind === 'default' ? use.value : []));
  const isString =
    has('compare') ||
    [fallback, ...defaults].some((each) => each?.type === 'StringLiteral') ||
    (words.length > 0 && (has('whole') || has('truth') || has('default')));

  if (!isString) {
    if (words.length > 0 && has('key')) {
      report.note(
        at,
        `\`--env ${words[0]}\` used to pass a string, which has no keys. It now sets \`${name.name}.${words[0]}\`.`,
      );
    }
    const config = { file, node: factory, parameter: at, name: name.name, fallback, uses };
    keepAbsence(report, config, calls);
    keepNumbers(context.as('cli-env'), config, calls);
    return false;
  }
  const message = `webpack-cli now passes \`--env ${words[0] ?? 'word'}\` as an object, not as a string.`;
  const caller = otherCaller(context, file.path);
  if (has('key') || caller || calls.some(({ envWords }) => envWords.length > 1)) {
    const where = caller ? `, and pass an object in ${caller} too` : '';
    report.manual(at, message, `Test its keys, such as \`${name.name}.${words[0] ?? 'production'}\`${where}.`);
    return false;
  }
  if (!fallback && !name.typeAnnotation && uses.every((use) => use.kind === 'compare' || use.kind === 'guard')) {
    report.change(at, `${message} The config tests its key instead.`, (edit) => testKeys(edit, at, name.name, uses));
    return false;
  }
  if (words.length === 0 && calls.length === 0) {
    report.manual(at, message, `Pass \`--env ${ENV_KEY}=word\`, and read \`${name.name}.${ENV_KEY}\`.`);
    return false;
  }
  const type = name.typeAnnotation
    ? `: { ${ENV_KEY}${fallback || name.optional ? '?' : ''}${file.slice(name.typeAnnotation)} }`
    : '';
  const pattern = `{ ${ENV_KEY}: ${name.name}${fallback ? ` = ${file.slice(fallback)}` : ''} }${type}`;
  const isBare =
    factory.type === 'ArrowFunctionExpression' &&
    !file.text.slice(factory.start ?? 0, parameter.start ?? 0).includes('(');
  report.change(at, `${message} The config takes the word from \`--env ${ENV_KEY}=…\` instead.`, (edit) =>
    edit.replace(at, expression(isBare ? `(${pattern})` : pattern)),
  );
  return true;
}

function testKeys(edit: MigrationEditor, { file }: Origin, name: string, uses: Use[]): void {
  for (const use of uses) {
    if (use.kind !== 'compare') continue;
    const member = /^[a-z_$][\w$]*$/i.test(use.word) ? `${name}.${use.word}` : `${name}[${JSON.stringify(use.word)}]`;
    // The comparison gave a boolean, which matters wherever the value is kept: `minimize: undefined` is not false.
    const isTest = isTested({ file, node: use.node });
    edit.replace(
      { file, node: use.node },
      expression(use.negated ? `!${member}` : isTest ? member : `Boolean(${member})`),
    );
  }
}

/** A file, such as Karma's config, that imports the config and so calls the function itself. */
function otherCaller({ project }: Context, config: string): string | undefined {
  const stem = path
    .basename(config)
    .replace(/\.\w+$/, '')
    .replace(/\W/g, '\\$&');
  const imports = new RegExp(`(require\\(|from )['"]\\.[^'"]*/${stem}(\\.\\w+)?['"]`);
  const caller = textFilesOf(project).find((file) => file.path !== config && imports.test(file.text));
  return caller && path.relative(project.root, caller.path);
}
