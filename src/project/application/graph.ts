// Follows imports from the entries, and from the source folders where the entries do not lead far enough.
import path from 'node:path';
import { stoppedShort } from '../../source/limits.js';
import { isInNodeModules, relativePath } from '../../source/paths.js';
import type { SourceFile } from '../../source/source-file.js';
import { statOf } from '../../source/workspace.js';
import { LimitExceeded } from '../../values/guard.js';
import { isPackageRequest, packageOf } from '../../values/requests.js';
import { testPattern } from '../../values/safe-regexp.js';
import { readText } from '../read.js';
import type { GlobalMention } from './globals.js';
import type { Mention, Outline } from './mention.js';
import { isReadable, outlineOf, PAGE, STYLESHEET } from './outline.js';
import type { Resolution, Resolver } from './resolver.js';
import { filesUnder, probableSources } from './source-folders.js';

export interface Module extends Outline {
  path: string;
  text: string;
  /** Filled in when first asked for. */
  globals?: GlobalMention[];
  source?: SourceFile;
}

/** A request taken apart, as in `!!style!css?modules!./a.css?x`. */
export interface Parts {
  /** `!`, `!!`, `-!` or nothing. */
  prefix: string;
  /** The inline loaders, each with its query. */
  loaders: string[];
  /** What is left without loaders and query. */
  target: string;
  /** With its `?`, or empty. */
  query: string;
}

export interface Edge extends Parts {
  from: Module;
  mention: Mention;
  resolution: Resolution;
}

export interface Roots {
  /** Requests, each with the folder that it is resolved from. */
  entries: { request: string; folder: string }[];
  /** Whether some entry cannot be known. */
  hasUnknown: boolean;
  outputs: string[];
  /** Requests that are left to the environment, or dropped. */
  isExternal(request: string): boolean;
  isDeclared(name: string): boolean;
  /** Config files and their helpers, which are never the application. */
  tooling: ReadonlySet<string>;
}

export interface Graph {
  modules: Map<string, Module>;
  edges: Edge[];
  /** Whether the source folders had to be searched. */
  guessed: boolean;
}

const MAX_MODULES = 100_000;
const MAX_MODULE_BYTES = 8 * 2 ** 20;
const CHECK_BY_HAND =
  "Build the project, and look out for Node's modules and globals, which webpack 5 does not supply.";
/** A file that asks for one of these cannot have been built for a browser without the config saying so. */
const SERVER_ONLY =
  /^(node:.*|fs|net|tls|dns|dgram|child_process|cluster|readline|module|worker_threads|express|koa|webpack)$/;

/** Splits a request into its prefix, loaders, target and query. */
export function partsOf(request: string): Parts {
  const prefix = /^(-?!!?)?/.exec(request)?.[0] ?? '';
  const loaders = request.slice(prefix.length).split('!');
  const [, target = '', query = ''] = /^([^]?[^?#]*)(\?[^#]*)?/.exec(loaders.pop() ?? '') ?? [];
  return { prefix, loaders: loaders.filter(Boolean), target, query };
}

/** `cache` holds the files that other graphs of the project have read. */
export function buildGraph(
  resolver: Resolver,
  roots: Roots,
  cache: Map<string, Module | undefined>,
  intoPackages: boolean,
): Graph {
  const graph: Graph = { modules: new Map(), edges: [], guessed: false };
  const pending: Module[] = [];
  const load = (file: string): Module | undefined => {
    if (!cache.has(file)) {
      const text = isReadable(file) ? readText(file, MAX_MODULE_BYTES) : undefined;
      if (
        text === undefined &&
        isReadable(file) &&
        (statOf(file)?.size ?? 0) > MAX_MODULE_BYTES &&
        !isInNodeModules(file)
      )
        stoppedShort(
          file,
          `This source file is larger than ${MAX_MODULE_BYTES >> 20} MB, so it was not searched.`,
          CHECK_BY_HAND,
        );
      cache.set(file, text === undefined ? undefined : { path: file, text, ...outlineOf(file, text) });
    }
    return cache.get(file);
  };
  const add = (file: string): void => {
    if (graph.modules.has(file) || (!intoPackages && isInNodeModules(file))) return;
    if (graph.modules.size >= MAX_MODULES) {
      const message = `The application has more than ${MAX_MODULES} files, and the rest were not searched.`;
      return stoppedShort(path.join(resolver.settings.root, 'package.json'), message, CHECK_BY_HAND);
    }
    const module = load(file);
    if (!module) return;
    graph.modules.set(file, module);
    pending.push(module);
  };
  const drain = (): void => {
    for (let module = pending.pop(); module; module = pending.pop()) {
      for (const mention of module.mentions) {
        for (const edge of edgesOf(module, mention, resolver, roots)) {
          graph.edges.push(edge);
          // A page's own script tags point at what the build writes, not at its sources.
          const isLoaded = mention.form !== 'url' || (STYLESHEET.test(edge.target) && mention.attribute !== undefined);
          if (edge.resolution.kind === 'file' && isLoaded) add(edge.resolution.file);
        }
      }
    }
  };

  // A request that is neither a file nor a package goes through something that cannot be seen here.
  const isLost = (target: string): boolean => !isPackageRequest(target) || !roots.isDeclared(packageOf(target));
  let lost = roots.hasUnknown;
  for (const { request, folder } of roots.entries) {
    const { target } = partsOf(request);
    const resolution = resolver.resolve(target, folder);
    if (resolution.kind === 'file') add(resolution.file);
    else lost ||= !isPackageRequest(target) && !isInNodeModules(target) && !PAGE.test(target);
  }
  drain();
  lost ||= graph.edges.some(
    ({ from, mention, resolution, target }) =>
      resolution.kind === 'missing' &&
      !['url', 'stylesheet'].includes(mention.form) &&
      !isInNodeModules(from.path) &&
      !target.startsWith('.') &&
      isLost(target),
  );
  if (!lost) return graph;
  graph.guessed = true;
  for (const file of probableSources(resolver.settings.root, roots.outputs)) {
    const isServer = load(file)?.mentions.some(
      ({ request }) => SERVER_ONLY.test(request) && !roots.isExternal(request),
    );
    if (!roots.tooling.has(file) && !(isServer && resolver.settings.browser)) add(file);
  }
  drain();
  return graph;
}

function edgesOf(from: Module, mention: Mention, resolver: Resolver, roots: Roots): Edge[] {
  const parts = partsOf(mention.request);
  const edge = (resolution: Resolution): Edge => ({ ...parts, from, mention, resolution });
  const { target } = parts;
  const folder = path.dirname(from.path);
  if (mention.form === 'url' || mention.form === 'stylesheet') {
    if (target.startsWith('/')) return [edge(resolver.resolve(`.${target}`, resolver.settings.root, 'style'))];
    const near = target.startsWith('~') ? undefined : resolver.resolve(`./${target}`, folder, 'style');
    return [edge(near?.kind === 'file' ? near : resolver.resolve(target.replace(/^~(?!\/)/, ''), folder, 'style'))];
  }
  if (roots.isExternal(target)) return [edge({ kind: 'ignored' })];
  if (!mention.context) return [edge(resolver.resolve(target, folder))];
  const base = resolver.resolve(target, folder, 'folder');
  if (base.kind !== 'file') return [edge(base)];
  const { pattern, recursive } = mention.context;
  return filesUnder(base.file, () => recursive)
    .filter((file) => matchesContext(pattern, `./${relativePath(base.file, file)}`))
    .map((file) => edge({ kind: 'file', file }));
}

function matchesContext(pattern: RegExp, name: string): boolean {
  try {
    return testPattern(pattern, name) || testPattern(pattern, name.replace(/\.[jt]sx?$/, ''));
  } catch (error) {
    if (error instanceof LimitExceeded) return true;
    throw error;
  }
}
