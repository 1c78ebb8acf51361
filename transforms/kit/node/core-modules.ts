/** A browser's stand-in for one of Node's modules, as webpack 4 supplied it. */
export interface Polyfill {
  /** What to resolve it to. Its package may have the module's own name, and is then found with no fallback. */
  request: string;
  /** The modules and globals that it uses in turn. */
  uses?: string[];
}

const STREAM = ['buffer', 'events', 'process'];

/** By the name of Node's module. */
export const POLYFILLS: ReadonlyMap<string, Polyfill> = new Map(
  Object.entries({
    assert: { request: 'assert', uses: ['process'] },
    buffer: { request: 'buffer' },
    console: { request: 'console-browserify', uses: ['assert', 'util'] },
    constants: { request: 'constants-browserify' },
    crypto: { request: 'crypto-browserify', uses: ['stream', 'vm', 'Buffer'] },
    domain: { request: 'domain-browser', uses: ['events'] },
    events: { request: 'events' },
    http: { request: 'stream-http', uses: [...STREAM, 'url', 'Buffer'] },
    https: { request: 'https-browserify', uses: ['http'] },
    os: { request: 'os-browserify/browser' },
    path: { request: 'path-browserify' },
    process: { request: 'process' },
    punycode: { request: 'punycode' },
    querystring: { request: 'querystring-es3' },
    stream: { request: 'stream-browserify', uses: STREAM },
    string_decoder: { request: 'string_decoder', uses: ['buffer'] },
    sys: { request: 'util/', uses: ['util'] },
    timers: { request: 'timers-browserify' },
    tty: { request: 'tty-browserify' },
    url: { request: 'url' },
    util: { request: 'util', uses: ['process'] },
    vm: { request: 'vm-browserify' },
    zlib: { request: 'browserify-zlib', uses: ['assert', 'stream', 'util', 'Buffer'] },
    ...Object.fromEntries(
      ['duplex', 'passthrough', 'readable', 'transform', 'writable'].map((name) => [
        `_stream_${name}`,
        { request: `readable-stream/${name}`, uses: STREAM },
      ]),
    ),
  }),
);

/** What ProvidePlugin takes for each global. `process/browser` needs its ending to be found from a strict ES module. */
export const PROVIDERS: ReadonlyMap<string, string | string[]> = new Map<string, string | string[]>([
  ['Buffer', ['buffer', 'Buffer']],
  ['process', 'process/browser.js'],
  ['setImmediate', ['timers-browserify', 'setImmediate']],
  ['clearImmediate', ['timers-browserify', 'clearImmediate']],
]);
