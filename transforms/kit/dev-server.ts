// Where a project gives the dev server its options: in `devServer`, or to the constructor in a script.
import { evaluateConfig } from '../../src/evaluate/evaluate-config.js';
import type { Evaluation } from '../../src/evaluate/evaluation.js';
import type { Context } from '../../src/migrate/transform.js';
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

const scriptEvaluations = (): Map<SourceFile, Evaluation | undefined> => new Map();

/** The configs are left out, since they have been evaluated already and are the larger part by far. */
function evaluateScript({ project, kept }: Context, file: SourceFile): Evaluation | undefined {
  const scripts = kept(scriptEvaluations);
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

const serverCallsIn = ({ calls }: Evaluation): External[] =>
  calls.flatMap(({ value }) =>
    value.package === DEV_SERVER && value.call?.isNew && value.call.callee.path.length === 0 ? value : [],
  );

/** A build script can change while the configs do not, so the calls are compared too. */
const lastFound = (): { calls?: External[]; servers: ServerOptions[] } => ({ servers: [] });

/** Each object of options that the dev server is given. */
export function serverOptionsOf(context: Context): ServerOptions[] {
  const calls = serverCalls(context);
  const known = context.cached(lastFound);
  if (known.calls?.length === calls.length && known.calls.every((call, at) => call === calls[at])) return known.servers;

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
  Object.assign(known, { calls, servers });
  return servers;
}
