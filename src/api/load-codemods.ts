// From names and paths, given on the command line or in package.json, to one codemod.
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type * as Jiti from 'jiti';
import { isRecord, readJson, readText } from '../project/read.js';
import { InputError } from '../source/errors.js';
import { foldersUp, realPath } from '../source/paths.js';
import { SourceFile } from '../source/source-file.js';
import { statOf } from '../source/workspace.js';
import { codemodNames, codemodSources, explained } from './codemod-error.js';
import { type Codemod, mergeInto } from './codemod.js';
import type { Data } from './data.js';
import * as runtime from './runtime.js';

/** Plain data, so that it can be handed to another process. */
export interface CodemodPlan {
  steps: { name: string; file: string; options: Data }[];
  /** Merged in after the steps. */
  config?: Data;
}

const KEY = 'webpack-codemod';
const EXAMPLE = `{ "${KEY}": { "use": ["./codemod.mjs"], "options": { "./codemod.mjs": {} }, "config": {} } }`;
const EXTENSIONS = ['', '.js', '.mjs', '.cjs', '.ts', '.mts', '.cts'];

/** With no names, the plan is the one in the nearest package.json, which must have one unless it is `optional`. */
export function planCodemods(names: string[], cwd: string, { options = {}, optional = false } = {}): CodemodPlan {
  const folder = [...foldersUp(cwd)].find((each) => statOf(path.join(each, 'package.json'))) ?? cwd;
  const { use, options: stored, config } = settingsIn(folder, names.length === 0 && !optional);
  const storedFor = (file: string): unknown =>
    Object.entries(stored).find(([name]) => findCodemod(name, folder) === file)?.[1];
  const step = (name: string, from: string): CodemodPlan['steps'][number] => {
    const file = findCodemod(name, from);
    if (file) return { name, file, options: { ...(storedFor(file) as Data), ...options } };
    throw new InputError(`Cannot find the codemod ${name} from ${from}.`, {
      next: 'Give the path of a file, or the name of an installed package.',
    });
  };
  if (names.length > 0) return { steps: names.map((name) => step(name, cwd)) };
  return { steps: use.map((name) => step(name, folder)), config };
}

function settingsIn(folder: string, required: boolean): { use: string[]; options: Data; config?: Data } {
  const file = path.join(folder, 'package.json');
  const [text, manifest] = [readText(file), readJson(file)];
  const line = text?.slice(0, Math.max(0, text.search(/"webpack-codemod"\s*:\s*[^\s"]/))).split('\n').length ?? 1;
  const invalid = (problem: string): InputError =>
    new InputError(problem, { location: { file, line, column: 1 }, next: `It looks like this: ${EXAMPLE}` });
  if (required && text !== undefined && !manifest) throw invalid('package.json is not a valid JSON object.');
  const settings = manifest?.[KEY];
  if (settings === undefined && required) {
    throw new InputError('No codemod was given.', { next: `Name one, or list some in package.json: ${EXAMPLE}` });
  }
  if (settings !== undefined && !isRecord(settings)) throw invalid(`"${KEY}" must be an object.`);
  const { use = [], options = {}, config, ...others } = settings ?? {};
  // That one is read by what compiles single files.
  const stray = Object.keys(others).find((key) => key !== 'compile');
  if (stray !== undefined) throw invalid(`"${KEY}" has the unknown key "${stray}".`);
  if (!Array.isArray(use) || use.some((name) => typeof name !== 'string'))
    throw invalid('"use" must list names or paths.');
  if (!isRecord(options) || !Object.values(options).every(isRecord))
    throw invalid('"options" must hold an object for each codemod.');
  if (config !== undefined && !isRecord(config)) throw invalid('"config" must be an object.');
  return { use, options, config };
}

function findCodemod(name: string, folder: string): string | undefined {
  const file = EXTENSIONS.map((ending) => path.resolve(folder, name + ending)).find((each) => statOf(each)?.isFile());
  if (file) return realPath(file);
  // A package that is only an ES module may hide its entry from `require`.
  const found =
    resolveFrom(folder, name) ?? loader().esmResolve(name, { parentURL: path.join(folder, '_'), try: true });
  return found?.startsWith('file:') ? fileURLToPath(found) : found;
}

function resolveFrom(folder: string, request: string): string | undefined {
  try {
    return createRequire(path.join(folder, '_')).resolve(request);
  } catch {
    return undefined;
  }
}

const ownRequire = createRequire(import.meta.url);

function loader(virtualModules?: Data): ReturnType<typeof Jiti.createJiti> {
  const { createJiti } = ownRequire('jiti') as typeof Jiti;
  return createJiti(import.meta.url, { fsCache: false, virtualModules });
}

/** Loading is synchronous, since `exec` has to answer a call of `webpack()`. */
export function loadCodemods({ steps, config }: CodemodPlan, library: object = runtime): Codemod {
  const codemods = steps.map(({ name, file, options }) => ({ codemod: loadCodemod(name, file, library), options }));
  const merge: Codemod = (target) => mergeInto(target as Data, config ?? {});
  codemodNames.set(merge, '"config" in package.json');
  return (_config, { use }) => {
    for (const { codemod, options } of codemods) void use(codemod, options);
    return use(merge);
  };
}

function loadCodemod(name: string, file: string, library: object): Codemod {
  let codemod: unknown;
  try {
    codemod = loadModule(file, library);
  } catch (error) {
    throw explained(`Cannot load the codemod ${name}`, clarified(error, file));
  }
  while (isRecord(codemod) && codemod.default !== undefined && codemod.default !== codemod) codemod = codemod.default;
  if (typeof codemod !== 'function') {
    throw new InputError(`The codemod ${name} does not export a function.`, {
      next: 'Write `export default (config) => { … }` or `module.exports = (config) => { … }`.',
    });
  }
  codemodNames.set(codemod, name);
  codemodSources.add(readText(file) ?? '');
  return codemod as Codemod;
}

interface ModuleInternals {
  _load(request: string, ...rest: unknown[]): unknown;
}

/**
 * A codemod must get this very copy of the library, which alone knows its drafts, whether or not its
 * project has one installed. Node loads it where that works; jiti does for TypeScript and the other cases.
 */
function loadModule(file: string, library: object): unknown {
  const modules: Data = { [KEY]: library, [`${KEY}/runtime`]: runtime };
  const installed = resolveFrom(path.dirname(file), `${KEY}/package.json`);
  const isOurs = installed !== undefined && installed === resolveFrom(import.meta.dirname, `${KEY}/package.json`);
  const importsLibrary = /\bfrom\s*['"](webpack-codemod|\.)/.test(readText(file) ?? '');
  provide(modules);
  try {
    if (!/\.[cm]?ts$/.test(file) && (isOurs || !importsLibrary)) return ownRequire(file);
  } catch (error) {
    if (!NEEDS_JITI.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
  return loader(modules)(file);
}

const NEEDS_JITI = ['ERR_MODULE_NOT_FOUND', 'ERR_UNKNOWN_FILE_EXTENSION', 'ERR_REQUIRE_ESM'];

/** From now on, `require` gives these where it would find nothing, or another copy. */
function provide(modules: Data): void {
  const Module = ownRequire('node:module') as ModuleInternals;
  const load = Module._load;
  Module._load = (request, ...rest) => (Object.hasOwn(modules, request) ? modules[request] : load(request, ...rest));
}

/** Node's own errors about an ES module have no line, or speak of a `require` that the user never wrote. */
function clarified(error: unknown, file: string): unknown {
  if ((error as NodeJS.ErrnoException).code === 'ERR_REQUIRE_ASYNC_MODULE') {
    return new InputError('It uses `await` at its top level.', { next: 'Move that into the function.' });
  }
  try {
    void new SourceFile(file, readText(file) ?? '').root;
    return error;
  } catch (syntaxError) {
    return syntaxError;
  }
}
