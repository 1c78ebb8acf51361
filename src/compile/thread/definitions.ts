// What DefinePlugin and ProvidePlugin would put into the code, whichever plugin has applied them.
import { isObject } from '../../api/data.js';
import type { Setup, Webpack } from './load-config.js';

/** Gives the code for a key such as `process.env.API` or `typeof window`. */
export type Definitions = Map<string, (use: DefinitionUse) => string>;

export interface DefinitionUse {
  module: object;
  /** Called for a value that is worked out anew for each module. */
  dontKeep(): void;
}

interface Plugin {
  definitions: Record<string, unknown>;
  apply(compiler: unknown): void;
}

/** Stand-ins for a browser, where Node has the real thing. */
const NODE_GLOBALS = /^(process|Buffer|global|globalThis|console|setImmediate|clearImmediate|__dirname|__filename)$/;

const isRuntimeValue = (value: unknown): value is { fn(context: object): unknown } =>
  isObject(value) && value.constructor?.name === 'RuntimeValue';

function codeOf(value: unknown, key: string, use: DefinitionUse): string {
  if (isRuntimeValue(value)) {
    use.dontKeep();
    return codeOf(value.fn({ module: use.module, key }), key, use);
  }
  if (Array.isArray(value)) return `[${value.map((item) => codeOf(item, key, use)).join(', ')}]`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null || value instanceof RegExp) return String(value) || 'undefined';
  const fields = Object.entries(value).map(([name, field]) => `${JSON.stringify(name)}: ${codeOf(field, key, use)}`);
  return `{ ${fields.join(', ')} }`;
}

function define(definitions: Definitions, values: object, prefix = ''): void {
  for (const [name, given] of Object.entries(values)) {
    const key = prefix + name;
    const value = key === 'process.env' && typeof given === 'string' ? variablesIn(given) : given;
    // The rest of the environment stays Node's.
    const isWhole = key !== 'process.env' && !NODE_GLOBALS.test(key);
    if (isWhole && !definitions.has(key)) definitions.set(key, (use) => codeOf(value, key, use));
    if (isObject(value) && !Array.isArray(value) && !isRuntimeValue(value)) define(definitions, value, `${key}.`);
  }
}

function variablesIn(code: string): object {
  try {
    const parsed: unknown = JSON.parse(code);
    const entries = isObject(parsed) ? Object.entries(parsed) : [];
    return Object.fromEntries(entries.map(([name, value]) => [name, JSON.stringify(value)]));
  } catch {
    return {};
  }
}

function provide(definitions: Definitions, values: object): void {
  for (const [key, value] of Object.entries(values)) {
    const [request, ...keys] = [value].flat().map((each) => JSON.stringify(each));
    define(definitions, { [key]: `require(${request})${keys.map((each) => `[${each}]`).join('')}` });
  }
}

/** The map fills as the config's plugins are applied. */
export function collectDefinitions(webpack: Webpack, { config }: Setup): Definitions {
  const definitions: Definitions = new Map();
  for (const [name, add] of [
    ['DefinePlugin', define],
    ['ProvidePlugin', provide],
  ] as const) {
    // The config may have taken the class from another copy of webpack.
    const others = (config.plugins ?? []).filter((plugin) => plugin && plugin.constructor?.name === name);
    for (const prototype of [webpack[name].prototype, ...others.map((plugin) => Object.getPrototypeOf(plugin))]) {
      (prototype as Plugin).apply = function () {
        add(definitions, this.definitions);
      };
    }
  }
  return definitions;
}

/** After the plugins have had their say. */
export function completeDefinitions(definitions: Definitions, { liveNodeEnv }: Setup): void {
  if (liveNodeEnv) definitions.delete('process.env.NODE_ENV');
  define(definitions, {
    __non_webpack_require__: 'require',
    // What a loader adds for React Refresh, whose plugin is left out.
    $RefreshReg$: '() => {}',
    $RefreshSig$: '() => (type) => type',
  });
}
