// Works out, for each next.config of a project, what moving it takes. It changes nothing.
import path from 'node:path';
import {
  atLeast,
  type Context,
  evaluateNextHooks,
  type HookRun,
  type NextEvaluation,
  type ObjectValue,
  writesOf,
} from '#kit';
import type { SourceFile } from '#kit/syntax';
import { type Redirect, writeRedirects } from './aliases.js';
import { type Change, changesOf } from './changes.js';
import { isOnWebpack, type NextCommand, nextCommands, type OtherCaller, otherCallers } from './commands.js';
import { writeDefinitions } from './defines.js';
import { translateExternals } from './externals.js';
import { accountForGaps } from './gaps.js';
import { type PluginWork, translatePlugin, withScheme } from './plugins.js';
import { checkExtensionAlias, keepOrder, redirectsOf, translateExtensions, translateModules } from './resolve.js';
import { translateRules } from './rules/index.js';
import { Sources } from './sources.js';
import { accountForStatements } from './statements.js';
import { Translation } from './translation.js';
import { translateOther } from './tuning.js';
import { accountForWrappers } from './wrappers.js';

/** Before it, Turbopack's builds were not stable, and there was no `--webpack`. */
export const FIRST_VERSION = '16.0';
/** What a tag such as `latest` is taken for. */
export const NEWEST_KNOWN = '16.5.0';

export interface App {
  evaluation: NextEvaluation;
  /** One for each hook, and one for the rest of the app. */
  parts: { translation: Translation; run?: HookRun }[];
  commands: NextCommand[];
  callers: OtherCaller[];
  isBlocked: boolean;
}

export const nextConfigsOf = ({ evaluations }: Context): SourceFile[] =>
  evaluations.map(({ file }) => file).filter((file) => /^next\.config\.\w+$/.test(path.basename(file.path)));

/** Undefined when the project does not have Next.js. */
export function nextVersion({ plan }: Context): string | undefined {
  const current = plan.current('next', true);
  return current && (current.version ?? NEWEST_KNOWN);
}

export const isRecentEnough = (context: Context): boolean => atLeast(nextVersion(context) ?? '0', FIRST_VERSION);

/** No transform changes the application's files, so they are read once. */
const sourcesByFolder = (): Map<string, Sources> => new Map();

export function analyse(context: Context, file: SourceFile, version = nextVersion(context) ?? '0'): App {
  const evaluation = evaluateNextHooks(context.project.workspace, file);
  const [known, folder] = [context.kept(sourcesByFolder), path.dirname(file.path)];
  const sources = known.get(folder) ?? new Sources(context, folder);
  known.set(folder, sources);
  const commands = nextCommands(context, sources.root);
  const callers = otherCallers(sources);
  const start = (exported: ObjectValue[]): Translation =>
    new Translation(context, evaluation, exported, homeOf(evaluation, exported), sources, version);

  const parts: App['parts'] = evaluation.hooks.map((run) => ({
    run,
    translation: translateHook(start(run.settings), run),
  }));
  // An app that runs on Turbopack already has shown that it can.
  const usesWebpack = parts.length > 0 || commands.some(isOnWebpack) || callers.some((caller) => caller.isOnWebpack);
  if (parts.length === 0) parts.push({ translation: start(evaluation.settings) });
  const { translation, run } = parts[0] as App['parts'][number];
  if (!context.isSkipped('turbopack-wrappers')) accountForWrappers(translation, usesWebpack);
  if (usesWebpack && !context.isSkipped('turbopack-gaps')) accountForGaps(translation);
  if (usesWebpack && !run && translation.existing('turbopack', 'resolveExtensions').length === 0)
    keepOrder(translation);
  return { evaluation, parts, commands, callers, isBlocked: parts.some((part) => part.translation.isBlocked) };
}

/** The literal in next.config that the exported settings are made from. A wrapper's own copy may serve other apps. */
function homeOf({ objects, file }: NextEvaluation, [settings]: ObjectValue[]): ObjectValue | undefined {
  if (!settings) return undefined;
  const hook = writesOf(settings, 'webpack')[0]?.site?.node;
  const sites = new Set(writesOf(settings).map(({ site }) => site?.node));
  const own = objects.filter(({ origin }) => origin?.file === file);
  const holds = (object: ObjectValue, test: (node: unknown) => boolean): boolean =>
    object.origin?.node.type === 'ObjectExpression' && object.origin.node.properties.some(test);
  return (
    own.find((object) => holds(object, (node) => node === hook)) ??
    (own.includes(settings) ? settings : own.find((object) => holds(object, (node) => sites.has(node as never)))) ??
    settings
  );
}

function translateHook(t: Translation, run: HookRun): Translation {
  const left = new Set(changesOf(run));
  const take = (pattern: RegExp, kinds = /./): Change[] =>
    [...left].filter(
      (change) => pattern.test(change.path.join('\0')) && kinds.test(change.kind) && left.delete(change),
    );

  translateRules(t, run, take(/^module\0rules$/));
  const work: PluginWork = { definitions: [], redirects: [] };
  for (const change of take(/^(resolve\0)?plugins$/)) translatePlugin(t, change, work);
  writeDefinitions(t, work.definitions);
  const redirects: Redirect[] = [
    ...take(/^externals$/).flatMap((change) => translateExternals(t, change)),
    ...work.redirects,
    ...[...take(/^resolve\0alias\0/, /set/), ...take(/^resolve\0fallback\0/, /set/)].flatMap((change) =>
      redirectsOf(t, change),
    ),
  ];
  writeRedirects(t, [...redirects, ...withScheme(t, work, redirects)]);
  translateExtensions(t, take(/^resolve\0extensions$/, /set/));
  for (const { entry } of take(/^resolve\0extensionAlias$/))
    checkExtensionAlias(t, entry, '`config.resolve.extensionAlias`');
  for (const change of take(/^resolve\0modules$/)) translateModules(t, change);
  for (const change of left) translateOther(t, change);
  accountForStatements(t, run);
  return t;
}
