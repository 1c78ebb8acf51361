// Up to webpack-cli 3, `--env production` gave a config function the string, and no flag gave undefined.
import type { Identifier, Node } from '@babel/types';
import path from 'node:path';
import { expression } from '../../src/edit/code.js';
import type { Context, MigrationEditor } from '../../src/migrate/transform.js';
import { textFilesOf } from '../../src/project/package-use.js';
import type { Invocation } from '../../src/project/scripts/invocations.js';
import type { Origin } from '../../src/source/source-file.js';
import { isFunction, namesIn, parentOf, staticKey, walk } from '../../src/source/syntax.js';

export const ENV_KEY = 'target';
const ID = 'cli-env-string';

/** `key` is `env.x`; `guard` is the `env` of `env && env.x`; `truth` is any other test of the whole. */
type Use =
  | { kind: 'compare'; node: Node; word: string; negated: boolean }
  | { kind: 'key' | 'guard' | 'truth' | 'whole'; node: Node };

const STRING_MEMBER =
  /^(includes|indexOf|startsWith|endsWith|match|split|toLowerCase|toUpperCase|trim|replace|length)$/;

export interface EnvMigration {
  /** The config files that now take the word from `env.target`, so that their scripts have to pass it there. */
  keyed: Set<string>;
}

export function migrateEnvArguments(context: Context, invocations: Invocation[]): EnvMigration {
  const keyed = new Set<string>();
  if (!context.enabled(ID)) return { keyed };
  const factories = new Map(
    context.configs.flatMap(({ factory, file, host }) =>
      factory && !host ? [[factory.node, { factory, file }] as const] : [],
    ),
  );
  for (const { factory, file } of factories.values()) {
    const calls = invocations.filter(({ configFile }) => configFile === file.path);
    // A build script calls the function itself, with whatever it likes.
    if (calls.length === 0 && (invocations.length > 0 || context.project.buildScripts?.length)) continue;
    if (migrateFactory(context, factory, calls)) keyed.add(file.path);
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
  const isString =
    has('compare') || fallback?.type === 'StringLiteral' || (words.length > 0 && (has('whole') || has('truth')));

  if (!isString) {
    if (words.length > 0 && has('key')) {
      report.note(
        at,
        `\`--env ${words[0]}\` used to pass a string, which has no keys. It now sets \`${name.name}.${words[0]}\`.`,
      );
    }
    const mayBeAbsent = calls.some(({ env, envWords }) => Object.keys(env).length + envWords.length === 0);
    const hasDefaults =
      fallback !== undefined && !(fallback.type === 'ObjectExpression' && fallback.properties.length === 0);
    if (mayBeAbsent && (has('truth') || hasDefaults)) {
      const message = `Without \`--env\`, \`${name.name}\` was undefined; webpack-cli now always passes an object.`;
      report.manual(at, message, hasDefaults ? 'Give each key its own default.' : 'Test one of its keys instead.');
    }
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

function isTested(origin: Origin): boolean {
  const parent = parentOf(origin);
  if (parent?.type === 'ParenthesizedExpression' || parent?.type === 'LogicalExpression')
    return isTested({ ...origin, node: parent });
  return (
    (parent?.type === 'UnaryExpression' && parent.operator === '!') ||
    (parent !== undefined && 'test' in parent && parent.test === origin.node)
  );
}

function usesOf({ name }: Identifier, { file, node: body }: Origin): Use[] {
  const uses: Use[] = [];
  walk(body, (node, parent) => {
    if (isFunction(node) && (node.params as Node[]).flatMap(namesIn).includes(name)) return false;
    if (node.type !== 'Identifier' || node.name !== name) return true;
    const isKey =
      parent && (('key' in parent && parent.key === node) || ('property' in parent && parent.property === node));
    if (!isKey || staticKey(parent) === undefined) uses.push(classify({ file, node }, parent));
    return true;
  });
  return uses;
}

function classify(origin: Origin, parent: Node | undefined): Use {
  const { node } = origin;
  if (parent?.type === 'BinaryExpression' && /^[=!]==?$/.test(parent.operator)) {
    const other = parent.left === node ? parent.right : parent.left;
    if (other.type === 'StringLiteral')
      return { kind: 'compare', node: parent, word: other.value, negated: parent.operator.startsWith('!') };
    if (/^(undefined|null)$/.test(origin.file.slice(other))) return { kind: 'truth', node };
  }
  if (
    /^(Optional)?MemberExpression$/.test(parent?.type ?? '') &&
    parent &&
    'object' in parent &&
    parent.object === node
  ) {
    return { kind: STRING_MEMBER.test(staticKey(parent) ?? '') ? 'whole' : 'key', node };
  }
  if (parent?.type === 'VariableDeclarator' && parent.id.type === 'ObjectPattern') return { kind: 'key', node };
  const name = origin.file.slice(node);
  const around = parent?.type === 'UnaryExpression' ? parentOf({ ...origin, node: parent }) : parent;
  if (around && /^(Logical|Conditional)Expression$/.test(around.type)) {
    const rest = origin.file.text.slice(node.end ?? 0, around.end ?? 0);
    if (
      new RegExp(
        `^\\s*(\\|\\|\\s*\\{\\s*\\}|(&&|\\|\\||\\?)[\\s!(]*${name.replaceAll('$', '\\$')}(\\.|\\[|\\s*[=!]=))`,
      ).test(rest)
    )
      return { kind: 'guard', node };
  }
  const isReset =
    parent?.type === 'AssignmentExpression' && parent.left === node && /\{\s*\}$/.test(origin.file.slice(parent));
  return { kind: isReset ? 'guard' : isTested(origin) ? 'truth' : 'whole', node };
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
