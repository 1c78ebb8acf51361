// Runs in a process of its own: loads the migrated config with the project's bundler, and builds it.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Compilation, Configuration, Module, MultiStats, NormalModule } from 'webpack';
import { isInNodeModules, isInside } from '../../source/paths.js';
import type { BuiltFile, Failure, Outcome, Trial } from './protocol.js';

type Bundler = typeof import('webpack');

/** These delete or write outside the output folder, or start a server or a browser. */
const INTRUSIVE =
  /^(CleanWebpackPlugin|BundleAnalyzerPlugin|FileManagerPlugin|WebpackShellPlugin(Next)?|BrowserSyncPlugin|WebpackPluginServe|Sentry\w*Plugin|S3Plugin)$/;

const trial = JSON.parse(process.argv[2] ?? '') as Trial;
const fromProject = createRequire(path.join(trial.root, 'package.json'));
let step: Failure['step'] = 'install';

async function load(): Promise<Configuration[]> {
  let exported: unknown;
  try {
    exported = await import(pathToFileURL(trial.configFile).href);
  } catch (error) {
    // As webpack-cli does, for TypeScript and for `import` beside `__dirname`.
    if (
      !/\.[cm]?tsx?$/.test(trial.configFile) &&
      !/^\s*(import|export)\s/m.test(fs.readFileSync(trial.configFile, 'utf8'))
    )
      throw error;
    const { createJiti } = await import('jiti');
    exported = await createJiti(trial.configFile, { fsCache: false }).import(trial.configFile);
  }
  const unwrap = async (value: unknown): Promise<unknown> => {
    const awaited = await value;
    if (typeof awaited === 'function') return awaited(trial.env, trial.argv);
    const inner = (awaited as { default?: unknown } | undefined)?.default;
    return inner === undefined ? awaited : unwrap(inner);
  };
  return (await Promise.all([await unwrap(exported)].flat().map(unwrap))) as Configuration[];
}

function validateDevServer({ devServer }: Configuration & { devServer?: object }): void {
  let schema: string;
  try {
    schema = fromProject.resolve('webpack-dev-server/lib/options.json');
  } catch {
    return;
  }
  const fromServer = createRequire(schema);
  const { validate } = fromServer('schema-utils') as {
    validate?: (schema: unknown, options: object, names: object) => void;
  };
  if (devServer) validate?.(fromServer(schema), devServer, { name: 'Dev Server', baseDataPath: 'devServer' });
}

/** Under the scratch folder, at the same depth, so that names with `../` stay inside it. */
const redirect = (file: string): string =>
  isInside(trial.scratch, file) ? file : path.join(trial.scratch, file.replace(':', ''));

function harmless(config: Configuration): Configuration {
  const safe = {
    ...config,
    watch: false,
    cache: false,
    ...(trial.mode && { mode: trial.mode as Configuration['mode'] }),
  };
  safe.output = { ...config.output, path: redirect(path.resolve(config.output?.path ?? 'dist')) };
  safe.plugins = (config.plugins ?? []).filter((plugin) => plugin && !INTRUSIVE.test(plugin.constructor.name));
  delete safe.recordsPath;
  delete safe.recordsOutputPath;
  return safe;
}

/** For plugins that name their files by an absolute path. */
const scratchFileSystem = new Proxy(fs, {
  get(target, key: keyof typeof fs) {
    const member: unknown = target[key];
    if (typeof member !== 'function') return member;
    return (file: unknown, ...rest: unknown[]): unknown =>
      member(typeof file === 'string' ? redirect(path.resolve(file)) : file, ...rest);
  },
});

function filesOf(compilation: Compilation, index: number): BuiltFile[] {
  const modules = [...compilation.modules].flatMap((module) => (module as { modules?: Module[] }).modules ?? module);
  const own = modules.flatMap((module) => {
    const { resource, rawRequest, loaders, type } = module as Partial<NormalModule>;
    // Inline requests, which loaders also make for themselves, say nothing about the rules.
    if (!resource || !loaders || rawRequest?.includes('!') || /\?(vue|svelte)\b/.test(resource)) return [];
    if (!isInside(trial.root, resource) || isInNodeModules(path.relative(trial.root, resource))) return [];
    return { index, resource, loaders: loaders.map(({ loader }) => loader), type: type ?? '' };
  });
  return [...own, ...compilation.children.flatMap((child) => filesOf(child, index))];
}

function build(bundler: Bundler, configs: Configuration[]): Promise<MultiStats> {
  const compiler = bundler(configs.map(harmless));
  if (bundler.version?.startsWith('5') && trial.bundler === 'webpack') {
    for (const each of compiler.compilers) each.outputFileSystem = scratchFileSystem as typeof each.outputFileSystem;
  }
  return new Promise((resolve, reject) => compiler.run((error, stats) => (stats ? resolve(stats) : reject(error))));
}

async function verify(): Promise<Outcome> {
  const bundler = fromProject(trial.bundler) as Bundler & { rspack?: Bundler };
  step = 'load';
  const all = await load();
  const configs = all.filter(({ name = '' }) => trial.names.length === 0 || trial.names.includes(name));
  step = 'validate';
  if (trial.bundler === 'webpack') {
    // Before webpack 5 it gives a list, and the compiler throws the same errors.
    bundler.validate(configs);
    configs.forEach(validateDevServer);
  }
  step = 'build';
  const { stats } = await build(bundler.rspack ?? bundler, configs);
  const reports = stats.map((each) =>
    each.toJson({ all: false, errors: true, warnings: true, children: true, moduleTrace: false }),
  );
  const messages = reports.flatMap(({ errors = [] }) =>
    errors.map((error) =>
      typeof error === 'string' ? error : [error.moduleName, error.message].filter(Boolean).join('\n'),
    ),
  );
  return {
    failure: messages.length > 0 ? { step, messages } : undefined,
    files: stats.flatMap(({ compilation }, at) => filesOf(compilation, all.indexOf(configs[at] as Configuration))),
    warnings: reports.reduce((sum, { warnings = [] }) => sum + warnings.length, 0),
  };
}

function finish(outcome: Outcome): void {
  // Plugins may keep timers and workers alive.
  process.send?.(outcome, () => process.exit(0));
}

function fail(error: unknown): void {
  const frame =
    error instanceof Error
      ? error.stack?.split('\n').find((line) => line.includes(trial.root) && !line.includes('node_modules'))
      : undefined;
  const message = [error instanceof Error ? error.message : String(error), step === 'load' && frame?.trim()];
  finish({ failure: { step, messages: [message.filter(Boolean).join('\n')] }, files: [], warnings: 0 });
}

process.on('uncaughtException', fail);
verify().then(finish, fail);
