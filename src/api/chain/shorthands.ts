import { createRequire } from 'node:module';
import type { ChainedMap } from './chained.js';

interface Schema {
  properties?: object;
  definitions: Record<string, { properties?: object }>;
}

/** Keys that webpack 5's schema lacks: those of earlier versions, and the dev server's. */
const OTHER_KEYS = {
  Config: [],
  Output: ['chunkCallbackName', 'devtoolLineToLine', 'futureEmitAssets', 'hotUpdateFunction', 'jsonpFunction'],
  ResolveOptions: ['concord', 'enforceModuleExtension'],
  Optimization: ['namedChunks', 'namedModules', 'occurrenceOrder'],
  PerformanceOptions: [],
  NodeOptions: [],
  ModuleOptions: [],
  RuleSetRule: [],
  // prettier-ignore
  DevServer: [
    'after', 'app', 'before', 'bonjour', 'client', 'clientLogLevel', 'color', 'compress', 'contentBase',
    'devMiddleware', 'disableHostCheck', 'filename', 'headers', 'historyApiFallback', 'host', 'hot', 'hotOnly',
    'http2', 'https', 'index', 'info', 'inline', 'ipc', 'lazy', 'liveReload', 'mimeTypes', 'noInfo',
    'onAfterSetupMiddleware', 'onBeforeSetupMiddleware', 'onListening', 'open', 'openPage', 'overlay', 'pfx',
    'pfxPassphrase', 'port', 'progress', 'proxy', 'public', 'publicPath', 'quiet', 'server', 'setup',
    'setupExitSignals', 'setupMiddlewares', 'sockHost', 'sockPath', 'sockPort', 'socket', 'static', 'staticOptions',
    'stats', 'stdin', 'useLocalIp', 'watchContentBase', 'watchFiles', 'watchOptions', 'webSocketServer', 'writeToDisk',
  ],
} as const;

export type Section = keyof typeof OTHER_KEYS;

/** A setter for each key of `Options` and each older key of the section, except where `View` has a member. */
export type WithShorthands<View, Options, Name extends Section> = View & {
  [Key in Exclude<keyof Options | (typeof OTHER_KEYS)[Name][number], keyof View>]: (
    value: Key extends keyof Options ? Options[Key] : unknown,
  ) => WithShorthands<View, Options, Name>;
};

let schema: Schema | undefined;

export function addShorthands(view: ChainedMap, section: Section): ChainedMap {
  schema ??= createRequire(import.meta.url)('webpack/schemas/WebpackOptions.json') as Schema;
  const { properties = {} } = (section === 'Config' ? schema : schema.definitions[section]) ?? {};
  // `output.clean` is worth more than the map's own `clean`.
  return view.extend(
    [...Object.keys(properties), ...OTHER_KEYS[section]].filter((key) => key === 'clean' || !(key in view)),
  );
}
