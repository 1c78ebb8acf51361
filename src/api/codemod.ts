import { InputError } from '../source/errors.js';
import { failureOf } from './codemod-error.js';
import { copy, type Data, draftPartOf, isKnown, isList, isPlain, isSame, seenKeysOf } from './data.js';
import { liveTools } from './live-tools.js';
import type { Tools } from './tools.js';
import type { Configuration } from './types.js';

export type { Expression, Tools } from './tools.js';

export interface CodemodContext<Options = Data> extends Tools {
  options: Options;
  /** Runs another codemod on the same config. */
  use<Other>(codemod: AnyCodemod<Other>, options?: Other): void | Promise<void>;
}

/** Changes the config that it is given. */
export type Codemod<Options = Data> = (config: Configuration, context: CodemodContext<Options>) => unknown;

/** A codemod that can also be called on a live config by itself. */
export type DefinedCodemod<Options = Data> = <Config extends Configuration>(
  config: Config,
  context?: Partial<CodemodContext<Options>>,
) => Config;

/** Naming both lets TypeScript infer the options from either. */
export type AnyCodemod<Options> = DefinedCodemod<Options> | Codemod<Options>;

const definitions = new WeakMap<object, Codemod<never>>();

export function defineCodemod<Options = Data>(codemod: Codemod<Options>): DefinedCodemod<Options> {
  assertCodemod(codemod);
  const defined: DefinedCodemod<Options> = (config, context) => {
    if (typeof context?.use === 'function') void context.use(codemod, context.options);
    else applyCodemod(config, codemod, context?.options);
    return config;
  };
  definitions.set(defined, codemod);
  return Object.defineProperty(defined, 'name', { value: codemod.name });
}

/** Runs a codemod on a live config, which it changes and returns. */
export function applyCodemod<Config extends Configuration, Options>(
  config: Config,
  codemod: AnyCodemod<Options>,
  options?: Options,
): Config {
  runNow(config, codemod, options, liveTools(process.cwd()));
  return config;
}

/** For callers that cannot wait. */
export function runNow<Options>(
  config: object,
  codemod: Codemod<Options>,
  options: Options | undefined,
  tools: Tools,
): void {
  assertSettled(runCodemod(config, codemod, options, tools));
}

export function assertSettled(pending: void | Promise<unknown>): void {
  if (!pending) return;
  pending.catch(() => {});
  throw new InputError('A codemod is asynchronous, and its result is needed at once.', {
    next: 'Take `async` off it, and use synchronous calls such as fs.readFileSync.',
  });
}

const MAX_NESTING = 100;

/** Returns a promise only if a codemod did. */
export function runCodemod<Options>(
  config: object,
  codemod: Codemod<Options>,
  options: Options | undefined,
  tools: Tools,
  depth = 0,
): void | Promise<void> {
  assertCodemod(codemod);
  if (depth > MAX_NESTING) throw new InputError('Codemods use one another in a circle.');
  // Codemods run in the order of the `use` calls, awaited or not.
  let queue: Promise<void> | undefined;
  const use: CodemodContext['use'] = (other, otherOptions) => {
    const run = (): void | Promise<void> => runCodemod(config, other, otherOptions, tools, depth + 1);
    queue = queue ? queue.then(run) : (run() ?? undefined);
    // A failure is reported when the queue is awaited below.
    queue?.catch(() => {});
    return queue;
  };
  const context = Object.defineProperties({ options: options ?? {}, use }, Object.getOwnPropertyDescriptors(tools));
  const fail = (error: unknown): never => {
    throw failureOf(codemod, error);
  };
  const finish = (result: unknown): void | Promise<void> => {
    adopt(config as Data, result);
    return queue;
  };
  try {
    const result = (definitions.get(codemod) ?? codemod)(config, context as never);
    return isKnown(result) && result instanceof Promise ? result.then(finish).catch(fail) : finish(result);
  } catch (error) {
    return fail(error);
  }
}

function assertCodemod(codemod: unknown): void {
  if (typeof codemod === 'function') return;
  throw new InputError(`A codemod is a function, not ${typeof codemod === 'string' ? 'a name' : String(codemod)}.`, {
    next: 'Import the codemod and pass it. Only the command line looks up names and paths.',
  });
}

const CONFIG_KEYS =
  /^(mode|entry|output|module|resolve|resolveLoader|plugins|optimization|devtool|devServer|externals|target|stats|cache|performance|experiments|node|bail|watchOptions|ignoreWarnings)$/;

/**
 * Takes over a returned `{ ...config, … }`, and merges in a returned piece of config, as wuzzle does.
 * Other results are the by-products of short arrow functions.
 */
function adopt(config: Data, result: unknown): void {
  if (result === config || !isPlain(result)) return;
  const keys = seenKeysOf(config);
  const sharesPart = keys.some((key) => typeof config[key] === 'object' && config[key] === result[key]);
  if (!sharesPart && !keys.every((key) => key in result)) {
    const isPiece = !draftPartOf(result) && Object.keys(result).every((key) => CONFIG_KEYS.test(key));
    if (isPiece && !keys.some((key) => config[key] === result)) mergeInto(config, result);
    return;
  }
  for (const key of keys) if (!(key in result)) delete config[key];
  Object.assign(config, result);
}

/** Merges settings into a config. Lists gain the items that they lack, so a second time changes nothing. */
export function mergeInto(config: Data, settings: Data): void {
  for (const [key, value] of Object.entries(settings)) {
    if (key === '__proto__') continue;
    const present = Object.hasOwn(config, key) ? config[key] : undefined;
    if (isPlain(present) && isPlain(value)) mergeInto(present, value);
    else if (isList(present) && isList(value)) {
      present.push(...copy(value).filter((item) => !present.some((other) => isSame(other, item))));
    } else if (!isKnown(present) && typeof value === 'object' && value !== null) {
      // A choice between objects passes the writes on. Anything else says why it cannot be read.
      if (isList(value)) (present as unknown[]).push(...value.filter((item) => !(present as unknown[]).includes(item)));
      else mergeInto(present as Data, value as Data);
    } else config[key] = copy(value);
  }
}
