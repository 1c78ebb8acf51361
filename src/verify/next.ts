// What `next build` leaves behind, under either bundler, and how it is served.
import fs from 'node:fs';
import path from 'node:path';
import { majorOf } from '../project/versions/semver.js';
import { relativePath } from '../source/paths.js';
import { isRecord, readJson, readText } from '../source/read.js';
import type { Build } from './build/run.js';
import { exists, type Page, pathOf } from './compare/site.js';
import { installedVersion } from './copy/dependencies.js';
import type { Side } from './copy/side.js';
import { entriesIn } from './copy/tree.js';
import type { Difference } from './result.js';

/** `.next`, or the `distDir` that takes its place. */
function buildFolder({ side: { root } }: Build): string {
  const names = ['.next', ...entriesIn(root).map(({ name }) => name)];
  return path.join(root, names.find((name) => fs.existsSync(path.join(root, name, 'BUILD_ID'))) ?? '.next');
}

const manifestOf = (build: Build, name: string): Record<string, unknown> =>
  readJson(path.join(buildFolder(build), `${name}.json`)) ?? {};

/** Set under `output: 'export'`, which has no server. */
function exportFolder(build: Build): string | undefined {
  const { config } = manifestOf(build, 'required-server-files');
  const { outDirectory } = manifestOf(build, 'export-detail');
  return isRecord(config) && config.output === 'export' && typeof outDirectory === 'string'
    ? relativePath(build.side.root, outDirectory)
    : undefined;
}

/** The routes that were rendered at build time or take no parameters, the shortest first. */
export function nextPages(build: Build): Page[] {
  const { staticRoutes, basePath = '' } = manifestOf(build, 'routes-manifest') as {
    staticRoutes?: { page: string }[];
    basePath?: string;
  };
  const rendered = Object.entries(
    Object(manifestOf(build, 'prerender-manifest').routes) as Record<string, { dataRoute?: unknown }>,
  );
  const handlers = Object.entries(manifestOf(build, 'app-path-routes-manifest')).flatMap(([file, route]) =>
    file.endsWith('/route') ? [route] : [],
  );
  const routes = [
    ...new Set([
      ...(staticRoutes ?? []).map(({ page }) => page),
      ...rendered.flatMap(([route, { dataRoute }]) => (dataRoute ? route : [])),
    ]),
  ]
    .filter((route) => !handlers.includes(route) && !/^\/(_|api(\/|$)|404$|500$)/.test(route))
    .sort((a, b) => a.split('/').length - b.split('/').length || a.length - b.length);
  const folder = exportFolder(build);
  return routes.flatMap((route) => {
    const url = basePath + route;
    if (folder === undefined) return { name: url, url, mounts: [] };
    const name = [`${folder}${route}.html`, path.posix.join(folder, route, 'index.html')].find((each) =>
      exists(build, each),
    );
    return name ? { name, url, mounts: [{ prefix: `${basePath}/`, folder }] } : [];
  });
}

export const nextServer = (build: Build): ((port: number) => string[]) | undefined =>
  exportFolder(build) === undefined
    ? (port) => ['next', 'start', '--hostname', '127.0.0.1', '--port', String(port)]
    : undefined;

/** The `url()`s of the built stylesheets that lead to a script or to nothing. A browser shows neither as an error. */
function badUrlsOf(build: Build): string[] {
  const folder = path.join(buildFolder(build), 'static');
  const sheets = fs.existsSync(folder)
    ? fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.css'))
    : [];
  return sheets.flatMap((sheet) =>
    [...(readText(path.join(folder, sheet)) ?? '').matchAll(/url\(["']?([^"')]+)/g)].flatMap(([, written = '']) => {
      const url = pathOf(written);
      const inStatic = /\/_next\/static\/(.*)/.exec(url)?.[1];
      if (inStatic === undefined && /^($|\/|#|[a-z]+:)/i.test(url)) return [];
      const file = inStatic === undefined ? path.join(folder, sheet, '..', url) : path.join(folder, inStatic);
      return url.endsWith('.js') || !fs.existsSync(file) ? url : [];
    }),
  );
}

export function brokenStyleUrls(old: Build | undefined, now: Build): Difference[] {
  const stemOf = (url: string): string | undefined => path.posix.basename(url).split('.')[0];
  const known = new Set((old ? badUrlsOf(old) : []).map(stemOf));
  return [...new Set(badUrlsOf(now))]
    .filter((url) => !known.has(stemOf(url)))
    .map((url) => ({
      kind: url.endsWith('.js') ? 'asset-holds-code' : 'missing-reference',
      file: url,
      message: `is named by a stylesheet, and ${url.endsWith('.js') ? 'is a script' : 'was not written'}.`,
      before: 'an image or a font',
      after: url.endsWith('.js') ? 'JavaScript' : 'no file',
      cause:
        'A rule in `turbopack.rules` also takes the files that stylesheets name. Leave them out with a `condition`.',
    }));
}

function configText(root: string): string {
  const name = entriesIn(root).find((entry) => /^next\.config\.\w+$/.test(entry.name))?.name;
  return (name && readText(path.join(root, name))) ?? '';
}

/** Next.js 16 calls a hook only under `--webpack`, and the hook is what the new files have to match. */
export function keepOnWebpack({ root, original }: Side): string[] {
  const file = path.join(root, 'package.json');
  const [text = '', config] = [readText(file), configText(root)];
  const isSame = config === configText(original) && text === readText(path.join(original, 'package.json'));
  const hasHook = (code: string): boolean => /(?<![\w/'"`-])webpack\s*[(:=,}]/.test(code);
  const wasOnTurbopack =
    /\bturbopack\s*:/.test(config) &&
    hasHook(configText(original)) &&
    !/next build[^"&|;]*--webpack/.test(readText(path.join(original, 'package.json')) ?? '');
  if (isSame || !hasHook(config) || wasOnTurbopack || majorOf(installedVersion(root, 'next') ?? '0') < 16) return [];
  const changed = text.replace(/\bnext build\b(?![^"&|;]*--(turbo|webpack|custom-webpack))/g, '$& --webpack');
  if (changed === text) return [];
  fs.writeFileSync(file, changed);
  return ['The old files were built with `--webpack`, without which Next.js does not call their hook.'];
}
