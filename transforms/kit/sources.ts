// What the application's stylesheets and pages say, for the rule that loads them.
import path from 'node:path';
import { applicationOf, type Import, importsThrough } from '../../src/migrate/application.js';
import type { Context, WholeConfig } from '../../src/migrate/transform.js';
import { readText } from '../../src/project/read.js';
import { webpackInvocations } from '../../src/project/scripts/invocations.js';
import { matcherOf } from '../../src/rules/conditions.js';
import type { Rule } from '../../src/rules/rule-tree.js';
import { relativePath } from '../../src/source/paths.js';
import { formsAt } from '../../src/values/entries.js';
import { NEVER } from '../../src/values/guard.js';
import type { ObjectValue } from '../../src/values/value.js';
import { stringsOf } from './options.js';
import { instancesIn, isBuiltIn } from './plugins.js';

export interface Source {
  file: string;
  text: string;
  imports: Import[];
}

/** The files of one kind that a rule can apply to, entries and templates included, and those that they `@import`. */
export function sourcesThrough(context: Context, rule: Rule, kind: RegExp): Source[] {
  const application = applicationOf(context);
  const major = Math.max(2, context.plan.from);
  const matchers: ReturnType<typeof matcherOf>[] = [];
  for (let each: Rule | undefined = rule; each; each = each.parent) matchers.push(matcherOf(each.value, major));
  const matches = (file: string): boolean => matchers.every((match) => match({ path: file, query: '' }) !== NEVER);
  const imported = importsThrough(context, rule).flatMap(({ resource, found }) => (found ? resource : []));
  const files = new Set([...application.files.filter((file) => kind.test(file) && matches(file)), ...imported]);
  const sources: Source[] = [];
  for (const file of files) {
    if (!kind.test(file)) continue;
    const imports = application.importsIn(file);
    for (const { form, found, resource } of imports) if (form === 'stylesheet' && found) files.add(resource);
    sources.push({ file, text: application.textOf(file) || (readText(file) ?? ''), imports });
  }
  return sources;
}

export const withoutComments = (stylesheet: string): string => stylesheet.replace(/\/\*[^]*?\*\/|(?<=^|\s)\/\/.*/g, '');

/** A file for a message: from the project's root, in backticks. */
export const nameOf = ({ project }: Context, file: string): string => `\`${relativePath(project.root, file)}\``;

/** The folder that a config's relative paths start from. */
export const contextOf = ({ project }: Context, config: ObjectValue | undefined): string =>
  path.resolve(project.root, stringsOf(formsAt(config, 'context')[0])?.[0] ?? '.');

/** Whether a config can run in production mode, which is the default. */
export function isProduction(config: ObjectValue): boolean {
  const modes = formsAt(config, 'mode');
  return modes.length === 0 || modes.some((mode) => mode.kind !== 'primitive' || mode.value === 'production');
}

/** A script's `--mode` wins over the config's. */
export const runsInProduction = ({ project }: Context, { value, file }: WholeConfig): boolean =>
  isProduction(value) ||
  webpackInvocations(project).some(
    ({ mode, configFile = file.path }) => mode === 'production' && configFile === file.path,
  );

/** Whether any config can run in production mode. */
export const mayBeProduction = (context: Context): boolean =>
  context.configs.some((config) => runsInProduction(context, config));

/** Whether a config, its plugins or a script may ask for source maps. */
export const writesSourceMaps = ({ project }: Context, config: WholeConfig): boolean =>
  formsAt(config.value, 'devtool').some(
    (form) => form.kind !== 'primitive' || /source-?map/.test(String(form.value)),
  ) ||
  instancesIn(config, isBuiltIn(/SourceMapDevToolPlugin$/)).length > 0 ||
  webpackInvocations(project, 'original').some(({ args }) => args.some((arg) => /source-?map$/.test(arg)));
