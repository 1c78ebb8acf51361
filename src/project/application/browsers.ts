// A project's browserslist. The library would load a shared config as code, so that is evaluated here instead.
import type Browserslist from 'browserslist';
import path from 'node:path';
import { evaluateData } from '../../evaluate/evaluate-config.js';
import { installedFolder, resolveFile } from '../../evaluate/resolve.js';
import { onDemand } from '../../source/on-demand.js';
import { foldersUp, isInside, repositoryOf } from '../../source/paths.js';
import { isRecord, readJson, readText } from '../../source/read.js';
import { packageOf } from '../../values/requests.js';
import { installFolders } from '../manifest.js';
import type { Project } from '../project.js';

const library = onDemand<typeof Browserslist>('browserslist');

/** The queries for production, else of all environments, or undefined when the project has no browserslist. */
export function browserslistOf(project: Project): string[] | undefined {
  const top = repositoryOf(project.root) ?? installFolders(project.root).at(-1) ?? project.root;
  for (const folder of foldersUp(project.root)) {
    if (!isInside(top, folder)) break;
    const config = configIn(folder);
    if (config) return queriesIn(config).flatMap((query) => withShared(query, project, folder));
  }
  return undefined;
}

function configIn(folder: string): unknown {
  const text = readText(path.join(folder, '.browserslistrc')) ?? readText(path.join(folder, 'browserslist'));
  if (text === undefined) return readJson(path.join(folder, 'package.json'))?.browserslist;
  try {
    return library().parseConfig(text);
  } catch {
    return [];
  }
}

function queriesIn(config: unknown): string[] {
  if (typeof config === 'string') return config.split(',').flatMap((query) => query.trim() || []);
  const chosen = isRecord(config) ? queriesIn(config.production ?? config.defaults) : [];
  return chosen.length > 0 ? chosen : Object.values(config ?? {}).flatMap(queriesIn);
}

/** An `extends` whose package is not installed, or cannot be evaluated, stays as it is. */
function withShared(query: string, project: Project, folder: string, seen: string[] = []): string[] {
  const request = /^extends\s+(\S+)$/i.exec(query)?.[1];
  if (request === undefined || seen.includes(request)) return [query];
  const installed = installedFolder(request, folder);
  const file = installed && resolveFile(project.workspace, installed + request.slice(packageOf(request).length));
  const queries = file ? queriesIn(evaluateData(project.workspace, file)) : [];
  return queries.length > 0
    ? queries.flatMap((each) => withShared(each, project, folder, [...seen, request]))
    : [query];
}

/** These make the library load a package or look for a config. */
const LOADS_CODE = /\bextends\s|\sin\s+\S+\s+stats\b|\bbrowserslist\s+config\b/i;

/** The first major of each browser that runs webpack's own ES2015 code. */
const FIRST_MODERN: Record<string, number> = {
  ie: 99,
  ie_mob: 99,
  bb: 99,
  safari: 10,
  ios_saf: 10,
  android: 5,
  chrome: 49,
  firefox: 45,
  opera: 36,
  edge: 13,
  samsung: 5,
};

/** Babel knows nothing of Opera Mini, which `defaults` and `last 2 versions` include, so that counts only by name. */
export function includesOldBrowsers(queries: string[]): boolean {
  return browsersFor(queries).some((browser) => {
    const [name = '', version = ''] = browser.split(' ');
    if (name === 'op_mini') return queries.some((query) => /(^|,|\bor)\s*op(era)?_?mini\b/i.test(query));
    return parseInt(version) < (FIRST_MODERN[name] ?? 0);
  });
}

/** Names such as `ie 11`. Queries that are wrong, or that need code to run, add nothing. */
export function browsersFor(queries: string[]): string[] {
  const usable = queries.filter((query) => !LOADS_CODE.test(query));
  return resolved(usable) ?? resolved(usable.filter((query) => resolved(['chrome 100', query]))) ?? [];
}

function resolved(queries: string[]): string[] | undefined {
  const { env } = process;
  const before = env.BROWSERSLIST_IGNORE_OLD_DATA;
  // The data is ours, so the library's advice to update it would not help.
  env.BROWSERSLIST_IGNORE_OLD_DATA = '1';
  try {
    return library()(queries, { ignoreUnknownVersions: true, stats: {}, path: false });
  } catch {
    return undefined;
  } finally {
    if (before === undefined) delete env.BROWSERSLIST_IGNORE_OLD_DATA;
    else env.BROWSERSLIST_IGNORE_OLD_DATA = before;
  }
}
