// A transformer and a resolver for jest 24 and later, and the settings that put them to use.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { foldersUp, isInNodeModules, isInside } from '../../source/paths.js';
import { digest, isBare, MEDIA_ENDINGS, SCRIPT_ENDINGS, STYLE_ENDINGS } from '../names.js';
import type { Compiled } from '../protocol.js';
import { unhookNode } from './node.js';
import { givenSettings, Session } from './session.js';

interface ProjectConfig {
  rootDir: string;
  transform?: [pattern: string, file: string, options?: object][];
  transformIgnorePatterns: string[];
  moduleFileExtensions: string[];
  resolver?: string;
}

interface TransformOptions {
  rootDir?: string;
  config?: ProjectConfig;
  configString?: string;
  instrument?: boolean;
  supportsStaticESM?: boolean;
}

interface ResolverOptions {
  basedir: string;
  rootDir?: string;
  paths?: string[];
  defaultResolver(request: string, options: ResolverOptions): string;
}

type Resolver = (request: string, options: ResolverOptions) => string;

/** Tells jest's workers the resolver that each project had. */
const RESOLVERS_VARIABLE = 'WEBPACK_CODEMOD_JEST_RESOLVERS';
const TRANSFORMER = path.join(import.meta.dirname, 'jest-transformer.cjs');
const RESOLVER = path.join(import.meta.dirname, 'jest-resolver.cjs');
/** jest parses what a transformer makes of JSON as JSON. */
const ANY_FILE = '^(?!.*\\.(json|node)$)';
/** Of a package's files only scripts are skipped, and not the helpers that Babel imports as ES modules. */
const SKIPPABLE = '^(?!.*helpers[\\\\/]esm[\\\\/])(?=.*\\.[cm]?js$).*';

const byFolder = new Map<string, Session>();
const byRootDir = new Map<string | undefined, Session>();

/** One for the process, unless jest's `projects` are packages with configs of their own. */
function sessionFor(rootDir: string | undefined): Session {
  let session = byRootDir.get(rootDir);
  if (session) return session;
  unhookNode();
  const settings = givenSettings();
  const inner =
    rootDir && !settings.config
      ? [...foldersUp(path.resolve(rootDir))].filter((each) => isInside(settings.folder, each))
      : [];
  const folder = inner.find((each) => fs.existsSync(path.join(each, 'package.json'))) ?? settings.folder;
  session = byFolder.get(folder) ?? new Session({ ...settings, folder });
  byFolder.set(folder, session);
  byRootDir.set(rootDir, session);
  return session;
}

let istanbul: string | undefined;

/** The one that jest itself would use. */
function findIstanbul(): string | undefined {
  const { cache } = createRequire(TRANSFORMER);
  const user = Object.keys(cache).find((file) => /@jest[\\/]transform[\\/]build/.test(file));
  return user && createRequire(user).resolve('babel-plugin-istanbul');
}

/** Before jest 27 the config and the options are two arguments. */
function compiled(file: string, rest: unknown[]): Compiled & { options: TransformOptions } {
  const options = Object.assign({}, ...rest.filter((each) => typeof each === 'object')) as TransformOptions;
  const rootDir = options.config?.rootDir ?? options.rootDir;
  const coverage =
    options.instrument && transformer.canInstrument
      ? { plugin: istanbul ?? '', cwd: rootDir ?? process.cwd() }
      : undefined;
  return {
    ...sessionFor(rootDir).ask('compile', file, options.supportsStaticESM ? 'module' : 'commonjs', coverage),
    options,
  };
}

export const transformer = {
  get canInstrument(): boolean {
    return (istanbul ??= findIstanbul()) !== undefined;
  },
  getCacheKey(_text: string, file: string, ...rest: unknown[]): string {
    const { code, map, options } = compiled(file, rest);
    return digest(
      JSON.stringify([
        file,
        code,
        map,
        options.instrument,
        transformer.canInstrument,
        options.configString ?? String(rest[0]),
      ]),
    );
  },
  process(_text: string, file: string, ...rest: unknown[]): Pick<Compiled, 'code' | 'map'> {
    const { code, map } = compiled(file, rest);
    return { code, map };
  },
};

function formerResolver(rootDir: string | undefined): Resolver | undefined {
  const file = (JSON.parse(process.env[RESOLVERS_VARIABLE] ?? '{}') as Record<string, string>)[rootDir ?? ''];
  const loaded = file ? (createRequire(file)(file) as Resolver | { sync?: Resolver }) : undefined;
  return typeof loaded === 'function' ? loaded : loaded?.sync;
}

export const resolver: Resolver = (request, options) => {
  const { basedir, rootDir } = options;
  const byJest = (): string => (formerResolver(rootDir) ?? options.defaultResolver)(request, options);
  // jest also asks for its own parts, and for what its settings name.
  if (path.isAbsolute(request) && path.extname(request)) return byJest();
  if (!isInNodeModules(basedir)) return sessionFor(rootDir).resolve(basedir, request, byJest);
  return isBare(request) ? sessionFor(rootDir).resolveInPackage(basedir, request, byJest) : byJest();
};

function endingsFor(rootDir: string | undefined, present: string[]): { all: string[]; named: string[] } {
  const { endings } = sessionFor(rootDir).ask('describe');
  // With these, jest would try a stylesheet for a request that has no ending.
  const code = endings.filter((ending) => ![...STYLE_ENDINGS, ...MEDIA_ENDINGS].includes(ending));
  return {
    all: [...new Set([...present, ...code.map((ending) => ending.slice(1))])],
    named: [...new Set([...SCRIPT_ENDINGS, ...endings])].filter((ending) => !/^\.(json|node)$/.test(ending)),
  };
}

export function preset(): object {
  return {
    transform: { [ANY_FILE]: TRANSFORMER },
    transformIgnorePatterns: [`${SKIPPABLE}[\\\\/]node_modules[\\\\/]`, '\\.pnp\\.[^\\\\/]+$'],
    resolver: RESOLVER,
    moduleFileExtensions: endingsFor(undefined, [...SCRIPT_ENDINGS.map((ending) => ending.slice(1)), 'json', 'node'])
      .all,
  };
}

/** The project's own transforms keep only the files that the webpack config does not name. */
function withCompiler(project: ProjectConfig): ProjectConfig {
  const { rootDir, resolver: former } = project;
  if (former && former !== RESOLVER)
    process.env[RESOLVERS_VARIABLE] = JSON.stringify({
      ...JSON.parse(process.env[RESOLVERS_VARIABLE] ?? '{}'),
      [rootDir]: former,
    });
  const { all, named } = endingsFor(rootDir, project.moduleFileExtensions);
  return Object.freeze({
    ...project,
    transform: [
      [`\\.(${named.map((ending) => ending.slice(1)).join('|')})$`, TRANSFORMER, {}],
      ...(project.transform ?? []),
      [ANY_FILE, TRANSFORMER, {}],
    ],
    transformIgnorePatterns: project.transformIgnorePatterns.map((pattern) => `${SKIPPABLE}(?:${pattern})`),
    moduleFileExtensions: all,
    resolver: RESOLVER,
  } satisfies ProjectConfig);
}

type Read = { configs: ProjectConfig[] };

/** Wraps the function by which jest reads its settings, however they are given and whichever tool has started it. */
export function hookJestConfig(loaded: NodeJS.Module): void {
  const original = loaded.exports as { readConfigs(...args: unknown[]): Read | Promise<Read> };
  if (typeof original.readConfigs !== 'function') return;
  const change = (read: Read): Read => ({ ...read, configs: read.configs.map(withCompiler) });
  const readConfigs = (...args: unknown[]): Read | Promise<Read> => {
    unhookNode();
    const read = original.readConfigs(...args);
    return read instanceof Promise ? read.then(change) : change(read);
  };
  const fields = {
    ...Object.getOwnPropertyDescriptors(original),
    readConfigs: { value: readConfigs, enumerable: true },
  };
  loaded.exports = Object.defineProperties({}, fields);
}
