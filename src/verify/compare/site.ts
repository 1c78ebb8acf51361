// How a server would have to be set up for a build's pages to find their files.
import fs from 'node:fs';
import path from 'node:path';
import { isInside } from '../../source/paths.js';
import type { Build } from '../build/run.js';
import { isPage, isScript } from './names.js';
import { filesOf, markupOf, rolesOf, sourceText, textOf } from './reading.js';

const { posix } = path;

/** Serves `folder` under `prefix`, which is a URL path or a whole URL, and ends with a slash. */
export interface Mount {
  prefix: string;
  folder: string;
}

export interface Page {
  /** The file, or for a bare page the entry's last script. */
  name: string;
  /** A path, as the browser asks for it. */
  url: string;
  mounts: Mount[];
  /** Set for a page of ours, which only loads this entry. */
  bare?: { compile: number; entry: string };
}

export const ORIGIN = 'http://localhost';
const USUAL_FOLDERS = ['.', 'public', 'static', 'www'];

const hasHost = (url: string): boolean => /^(https?:)?\/\//i.test(url);
const asPrefix = (publicPath: string): string =>
  (hasHost(publicPath) ? publicPath.replace(/^https?:/i, '') : posix.join('/', publicPath)).replace(/\/?$/, '/');

export function outputMounts({ compiles }: Build): Mount[] {
  return compiles.flatMap(({ publicPath, served, outputPath }) =>
    [publicPath, served.publicPath ?? '', ''].map((each) => ({ prefix: asPrefix(each), folder: outputPath })),
  );
}

/** A page's own folder is the top of the site, or else one above it is. */
export function mountsAround(build: Build, file: string): Mount[] {
  const folders = [posix.dirname(file)];
  for (let folder = posix.dirname(file); !/^(\.|\/|\.\.(\/\.\.)*)$/.test(folder);)
    folders.push((folder = posix.dirname(folder)));
  const served = build.compiles.flatMap((compile) => compile.served.folders);
  const atTop = (names: string[]): Mount[] => names.map((folder) => ({ prefix: '/', folder }));
  return [
    ...atTop(folders.slice(0, 1)),
    ...outputMounts(build),
    ...atTop([...folders.slice(1), ...served, ...USUAL_FOLDERS]),
  ];
}

export function exists(build: Build, name: string): boolean {
  const file = path.resolve(build.side.root, name);
  return (
    build.files.has(name) || (isInside(build.side.folder, file) && fs.existsSync(file) && fs.statSync(file).isFile())
  );
}

export function pathOf(url: string): string {
  const plain = url.replace(/[?#].*/s, '');
  try {
    return decodeURIComponent(plain);
  } catch {
    return plain;
  }
}

/** The file for an absolute URL or URL path. What the build wrote comes before what lay there already. */
export function locate(build: Build, mounts: Mount[], url: string): string | undefined {
  const wanted = pathOf(url).replace(/^https?:/i, '');
  const names = mounts
    .filter(({ prefix }) => wanted.startsWith(prefix) && hasHost(prefix) === hasHost(wanted))
    .map(({ prefix, folder }) => posix.join(folder, wanted.slice(prefix.length)));
  return names.find((name) => build.files.has(name)) ?? names.find((name) => exists(build, name));
}

/** False for another site's files, and for text that a server fills in. */
export function isLocal(url: string, mounts: Mount[]): boolean {
  if (hasHost(url))
    return mounts.some(({ prefix }) => hasHost(prefix) && url.replace(/^https?:/i, '').startsWith(prefix));
  return pathOf(url) !== '' && !/^[a-z][\w+.-]*:|[{}<>$]|^%23|%[A-Z_]+%|^[@~]/i.test(url);
}

function emittedPage(build: Build, name: string): Page {
  const compile = build.compiles.find(({ outputPath }) => !posix.relative(outputPath, name).startsWith('..'));
  const prefix = asPrefix(compile?.publicPath ?? '');
  const inOutput = compile ? posix.relative(compile.outputPath, name) : posix.basename(name);
  // A router takes /index.html for an unknown route.
  const url = ((hasHost(prefix) ? '/' : prefix) + inOutput).replace(/\/index\.html$/, '/');
  return { name, url, mounts: [...outputMounts(build), ...mountsAround(build, name)] };
}

/** A page that the project keeps as a file, if it loads one of the entries. Its URLs tell where the output is served. */
function writtenPage(build: Build, name: string, scripts: string[]): Page | undefined {
  const text = sourceText(build, name);
  if (!scripts.some((script) => text.includes(posix.basename(script)))) return undefined;
  const mounts = markupOf(text).urls.flatMap((url) => {
    if (!isLocal(url, [])) return [];
    const wanted = posix.resolve('/', pathOf(url));
    return build.compiles.flatMap(({ outputPath, assets }) => {
      const tails = assets
        .filter((asset) => scripts.includes(asset))
        .map((asset) => `/${posix.relative(outputPath, asset)}`);
      const tail = tails.find((each) => wanted.endsWith(each));
      return tail ? { prefix: wanted.slice(0, 1 - tail.length), folder: outputPath } : [];
    });
  });
  const url = `/${posix.basename(name)}`.replace(/^\/index\.html$/, '/');
  return mounts.length > 0 ? { name, url, mounts: [...mounts, ...mountsAround(build, name)] } : undefined;
}

const byImportance = (a: Page, b: Page): number =>
  Number(!a.url.endsWith('/')) - Number(!b.url.endsWith('/')) ||
  a.name.length - b.name.length ||
  (a.name < b.name ? -1 : 1);

/** Those that the build wrote, those that the project keeps, and a bare one for each entry that neither loads. */
export function pagesOf(build: Build): Page[] {
  const scripts = [...rolesOf(build)].flatMap(([name, role]) => (role === 'entry' && isScript(name) ? name : []));
  const loadsEntry = (text: string): boolean =>
    scripts.length === 0 || scripts.some((script) => text.includes(posix.basename(script)));
  const documents = filesOf(build, isPage).filter(
    (file) => /<(script|body)\b/i.test(textOf(file)) && !textOf(file).includes('window.chartData'),
  );
  const emitted = documents
    .filter((file) => loadsEntry(textOf(file)) || !file.copyOf.length)
    .map(({ name }) => emittedPage(build, name));
  const templates = new Set([
    ...documents.flatMap(({ copyOf }) => copyOf),
    ...build.compiles.flatMap(({ modules }) => modules.map(({ file }) => file)),
  ]);
  const written = build.sources
    .filter((name) => isPage(name) && !templates.has(name))
    .flatMap((name) => writtenPage(build, name, scripts) ?? []);
  const shown = [...documents.map(textOf), ...written.map(({ name }) => sourceText(build, name))];
  const bare = build.compiles.flatMap(({ platform, entries, libraryType = '' }, compile) =>
    Object.entries(platform === 'web' && !/commonjs|amd|system|module/.test(libraryType) ? entries : {}).flatMap(
      ([entry, files]) => {
        const name = files.findLast(isScript);
        if (!name || !build.files.has(name) || shown.some((text) => text.includes(posix.basename(name)))) return [];
        return {
          name,
          url: '/',
          mounts: [...outputMounts(build), ...mountsAround(build, name)],
          bare: { compile, entry },
        };
      },
    ),
  );
  return [...emitted.sort(byImportance), ...written.sort(byImportance), ...bare];
}

export function barePage({ compiles }: Build, { compile, entry }: NonNullable<Page['bare']>): string | undefined {
  const { entries, outputPath = '' } =
    (compiles[compile]?.entries[entry] ? compiles[compile] : compiles.find((each) => each.entries[entry])) ?? {};
  const tags = entries?.[entry]?.flatMap((name) => {
    const url = encodeURI(`/${posix.relative(outputPath, name)}`);
    return isScript(name)
      ? `<script src="${url}"></script>`
      : name.endsWith('.css')
        ? `<link rel="stylesheet" href="${url}">`
        : [];
  });
  return tags && `<!doctype html><meta charset="utf-8"><body><div id="root"></div><div id="app"></div>${tags.join('')}`;
}
