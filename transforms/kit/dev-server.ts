// Where a project gives the dev server its options: in `devServer`, or to the constructor in a script.
import { evaluateConfig } from '../../src/evaluate/evaluate-config.js';
import type { Evaluation } from '../../src/evaluate/evaluation.js';
import type { Context } from '../../src/migrate/transform.js';
import type { Plan } from '../../src/project/plan.js';
import { InputError } from '../../src/source/errors.js';
import type { SourceFile } from '../../src/source/source-file.js';
import { entriesOf, objectsIn, writesOf } from '../../src/values/entries.js';
import type { Entry, External, ObjectValue } from '../../src/values/value.js';
import { unevaluatedScriptsOf } from './code-files.js';

export const DEV_SERVER = 'webpack-dev-server';

export interface ServerOptions {
  options: ObjectValue;
  /** The config that holds them. Undefined when a script hands them over. */
  config?: ObjectValue;
  /** They are what the server gets, not a part that a merge completes or overrides. */
  isWhole: boolean;
  /** The writes of these keys that no earlier options of the list have too. */
  own(...keys: string[]): Entry[];
}

const scripts = new WeakMap<SourceFile, Evaluation | undefined>();

/** The configs are left out, since they have been evaluated already and are the larger part by far. */
function evaluateScript({ project }: Context, file: SourceFile): Evaluation | undefined {
  const { workspace, root, configFiles } = project;
  const known = scripts.get(file);
  if (scripts.has(file) && !known?.files.some((each) => workspace.read(each.path) !== each)) return known;
  try {
    scripts.set(file, evaluateConfig(workspace, file.path, { root, includeUnreached: true, unread: configFiles }));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    scripts.set(file, undefined);
  }
  return scripts.get(file);
}

/** The configs, and the build scripts that import the dev server. */
export function serverEvaluations(context: Context): Evaluation[] {
  const others = unevaluatedScriptsOf(context, (text) =>
    /['"]webpack-dev-server(\/lib\/Server(\.js)?)?['"]/.test(text),
  );
  return [...context.evaluations, ...others.flatMap((file) => evaluateScript(context, file) ?? [])];
}

/** Each `new WebpackDevServer(…)` in the configs and build scripts. */
export const serverCalls = (context: Context): External[] => serverEvaluations(context).flatMap(serverCallsIn);

const callsByEvaluation = new WeakMap<Evaluation, External[]>();

function serverCallsIn(evaluation: Evaluation): External[] {
  let calls = callsByEvaluation.get(evaluation);
  calls ??= evaluation.calls
    .map(({ value }) => value)
    .filter(({ package: name, call }) => name === DEV_SERVER && call?.isNew && call.callee.path.length === 0);
  callsByEvaluation.set(evaluation, calls);
  return calls;
}

const lists = new WeakMap<Context['evaluations'], { calls: External[]; servers: ServerOptions[] }>();

export function serverOptionsOf(context: Context): ServerOptions[] {
  const calls = serverCalls(context);
  const known = lists.get(context.evaluations);
  if (known?.calls.length === calls.length && known.calls.every((call, at) => call === calls[at])) return known.servers;

  const sections = context.objects.flatMap((config) => {
    const isConfig = context.configs.some(({ value }) => value === config);
    const inEffect = entriesOf(config, 'devServer');
    return writesOf(config, 'devServer')
      .toReversed()
      .flatMap((entry) =>
        objectsIn(entry.value).map((options) => ({ options, config, isWhole: isConfig && inEffect.includes(entry) })),
      );
  });
  const given = calls
    .flatMap(({ call }) => call?.args.flatMap(objectsIn) ?? [])
    .map((options) => ({ options, isWhole: true }));
  const seen = new Set<unknown>();
  const servers = [...sections, ...given].map((server): ServerOptions => {
    const entries = writesOf(server.options).filter(({ site }) => site && !seen.has(site.node) && seen.add(site.node));
    return { ...server, own: (...keys) => keys.flatMap((key) => entries.filter((entry) => entry.key === key)) };
  });
  lists.set(context.evaluations, { calls, servers });
  return servers;
}

/** Whether the options were written for major 3 or earlier, so that its defaults were in force. */
export const comesFrom3 = (plan: Plan): boolean =>
  plan.crosses(DEV_SERVER, 4) && (plan.has(DEV_SERVER) || plan.from < 5);

/** Makes a transform's `run` of a function for one set of options. */
export const forEachServer =
  (migrate: (context: Context, server: ServerOptions) => void) =>
  (context: Context): void => {
    for (const server of serverOptionsOf(context)) migrate(context, server);
  };
