// The flags of webpack's and the dev server's old command lines, and what became of each.

export interface Flag {
  id: string;
  /** How many words it takes after it: `optional` is one, unless that is a flag. */
  value?: 'required' | 'optional';
  /** What replaces the flag, its value staying. Empty to drop both. */
  to?: string;
  /** Old values that are spelt otherwise now. */
  values?: Record<string, string>;
  /** What a person has to do instead. */
  manual?: string;
  /** Only for the dev server, or only for a build. */
  only?: 'serve' | 'build';
  /** For one that outlasted webpack-cli 3 or the dev server's 3: the major that stops at it. */
  goneIn?: number;
}

type Rows = Record<string, Omit<Flag, 'id'>>;

const withId = (id: string, rows: Rows): [string, Flag][] =>
  Object.entries(rows).flatMap(([names, row]) =>
    names.split(' ').map((name): [string, Flag] => [name, { id, ...row }]),
  );

const valued = (to: string): Rows[string] => ({ to, value: 'required' });
const inConfig = (where: string, value: Flag['value'] = 'required'): Rows[string] => ({
  value,
  manual: `Use ${where} in the config instead.`,
});

const SHOWN =
  'modules chunks entrypoints reasons depth used-exports provided-exports optimization-bailout error-details cached-assets';

const DISPLAY: Rows = {
  '--display': valued('--stats'),
  '--verbose': { to: '--stats verbose' },
  '--silent': { to: '--stats none' },
  '--hide-modules': { to: '--no-stats-modules' },
  '--display-max-modules': valued('--stats-modules-space'),
  '--display-origins': { to: '--stats-chunk-origins' },
  '--display-cached': { to: '--stats-cached-modules' },
  '--display-exclude': valued('--stats-exclude-modules'),
  ...Object.fromEntries(SHOWN.split(' ').map((name) => [`--no-display-${name}`, { to: `--no-stats-${name}` }])),
  ...Object.fromEntries(SHOWN.split(' ').map((name) => [`--display-${name}`, { to: `--stats-${name}` }])),
  ...Object.fromEntries(
    ['modules', 'chunks', 'assets'].map((name) => [`--sort-${name}-by`, valued(`--stats-${name}-sort`)]),
  ),
};

const SERVE: Rows = {
  '--content-base': valued('--static'),
  '--no-content-base': { to: '--no-static' },
  '--watch-content-base': { to: '--static-watch' },
  '--hot-only --hotOnly': { to: '--hot only' },
  '--disable-host-check --disableHostCheck': { to: '--allowed-hosts all' },
  '--https': { to: '--server-type https', goneIn: 5 },
  '--http2': { to: '--server-type spdy', goneIn: 5 },
  ...Object.fromEntries(
    ['key', 'cert', 'ca', 'pfx', 'passphrase', 'crl'].map((name) => [
      `--https-${name}`,
      { ...valued(`--server-options-${name}`), goneIn: 5 },
    ]),
  ),
  '--https-cacert --server-options-cacert': { ...valued('--server-options-ca'), goneIn: 5 },
  '--https-request-cert': { to: '--server-options-request-cert', goneIn: 5 },
  '--web-socket-server': { ...valued('--web-socket-server-type'), goneIn: 5 },
  '--no-magic-html': { to: '', goneIn: 5 },
  '--key': valued('--server-options-key'),
  '--cert': valued('--server-options-cert'),
  '--pfx': valued('--server-options-pfx'),
  '--pfx-passphrase': valued('--server-options-passphrase'),
  '--cacert': valued('--server-options-ca'),
  '--open-page': valued('--open-target'),
  '--open-app': { ...valued('--open-app-name'), goneIn: 5 },
  '--client-log-level': {
    ...valued('--client-logging'),
    values: { warning: 'warn', silent: 'none', debug: 'verbose', trace: 'verbose' },
  },
  '--socket': valued('--ipc'),
  '--stdin': { to: '--watch-options-stdin' },
  '--useLocalIp --use-local-ip': { to: '--host local-ip' },
  '--historyApiFallback': { to: '--history-api-fallback' },
  '--liveReload': { to: '--live-reload' },
  '--quiet': { to: '--stats none' },
  '--no-info': { to: '--stats errors-warnings' },
  '--public': inConfig('`devServer.client.webSocketURL` and `devServer.allowedHosts`'),
  '--lazy': inConfig('`experiments.lazyCompilation`', 'optional'),
};

export const OLD_FLAGS: ReadonlyMap<string, Flag> = new Map([
  ...withId('cli-renames', {
    '--colors': { to: '--color' },
    '--no-colors': { to: '--no-color' },
    '--optimize-minimize': { to: '--optimization-minimize' },
    '--no-optimize-minimize': { to: '--no-optimization-minimize' },
    '--output-library-target': valued('--output-library-type'),
    '--output-jsonp-function': valued('--output-chunk-loading-global'),
    '--output-file': valued('--output-filename'),
    '--output-chunk-file': valued('--output-chunk-filename'),
    '--watch-poll': { to: '--watch-options-poll', value: 'optional' },
    '--watch-stdin': { to: '--watch-options-stdin' },
    '--watch-aggregate-timeout': valued('--watch-options-aggregate-timeout'),
  }),
  ...withId('cli-display', DISPLAY),
  ...withId('cli-dropped', {
    '--debug --inline --optimize-dedupe --optimize-occurence-order --optimize-occurrence-order --info': { to: '' },
    // The old parser took `--no-` before any switch. These are off unless they are asked for.
    '--no-progress --no-json --no-inline --no-debug --no-verbose --no-silent --no-quiet --no-hide-modules': { to: '' },
    '--no-https --no-http2 --no-lazy --no-hot-only --no-stdin --no-disable-host-check': { to: '', only: 'serve' },
    '--no-hot': { to: '', only: 'build', goneIn: 5 },
    '--info-verbosity --build-delimiter': valued(''),
    '--hot': { to: '', only: 'build', goneIn: 5 },
    '--watch -w': { to: '', only: 'serve' },
  }),
  ...withId('cli-to-config', {
    '--define': inConfig('`DefinePlugin`'),
    '--provide': inConfig('`ProvidePlugin`'),
    '--plugin': inConfig('`plugins`'),
    '--prefetch': inConfig('`PrefetchPlugin`'),
    '--module-bind --module-bind-pre --module-bind-post': inConfig('`module.rules`'),
    '--resolve-alias': inConfig('`resolve.alias`'),
    '--resolve-loader-alias': inConfig('`resolveLoader.alias`'),
    '--optimize-max-chunks': inConfig('`optimize.LimitChunkCountPlugin`'),
    '--optimize-min-chunk-size': inConfig('`optimize.MinChunkSizePlugin`'),
    '-r --config-register': { value: 'required', manual: 'Start webpack with `NODE_OPTIONS="--require …"` instead.' },
  }),
  ...withId('cli-serve-flags', SERVE).map(([name, flag]): [string, Flag] => [name, { ...flag, only: 'serve' }]),
]);

/** Flags that webpack-cli still has, without `--no-`. Those made from the options' schemas go by their prefix. */
const CURRENT_FLAG =
  /^(-[cmjdeotwvh]|--(config(-name|-node-env)?|merge|env|analyze|progress|json|fail-on-warnings|disable-interpret|bail|context|mode|name|parallelism|profile|validate|color|version|help|amd|(cache|dependencies|devtool|entry|extends|externals|stats|target|watch|dotenv|ignore-warnings|performance)(-.+)?|(experiments|infrastructure|module|node|optimization|output|records|resolve|snapshot)-.+))$/;

const CURRENT_SERVE_FLAG =
  /^--(bonjour|compress|history-api-fallback|host|hot|ipc|live-reload|port|(allowed-hosts|client|open|server|static|web-socket-server)(-.+)?)$/;

export function isCurrentFlag(name: string, serve: boolean): boolean {
  const plain = name.replace('--no-', '--');
  return CURRENT_FLAG.test(plain) || (serve && CURRENT_SERVE_FLAG.test(plain));
}

/** Whether it is webpack's, of any age, and not a project's own. */
export const isKnownFlag = (name: string, serve: boolean): boolean =>
  isCurrentFlag(name, serve) || OLD_FLAGS.has(name) || /^--(output|(define-process-env-)?node-env)$/.test(name);

/** Flags of either age that never take a value, so that a word after them is an entry. */
export const SWITCH =
  /^(-[pdwj]|--(no-.+|progress|watch|color|bail|profile|json|cache|hot|compress|history-api-fallback|output-pathinfo))$/;
