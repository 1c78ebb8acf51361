// Questions about one build's output.
import path from 'node:path';
import { type DefaultTreeAdapterMap, parse } from 'parse5';
import { readText } from '../../source/read.js';
import type { OutputFile } from '../build/output.js';
import type { Build } from '../build/run.js';
import type { Compile } from '../probe/protocol.js';

const texts = new WeakMap<OutputFile, string>();

export function textOf(file: OutputFile): string {
  let text = texts.get(file);
  if (text === undefined) texts.set(file, (text = file.bytes.toString()));
  return text;
}

export const filesOf = (build: Build, wanted: (name: string) => boolean): OutputFile[] =>
  [...build.files.values()].filter(({ name }) => wanted(name));

const MAX_SOURCE_BYTES = 1_000_000;

export const sourceText = ({ side }: Build, name: string): string =>
  readText(path.resolve(side.root, name), MAX_SOURCE_BYTES) ?? '';

/** The first of the project's own files, of those with such a name, that has this text. */
export const sourceWith = (build: Build, names: RegExp, text: string): string | undefined =>
  build.sources.find((name) => names.test(name) && sourceText(build, name).includes(text));

export type Role = Compile['chunks'][number]['role'];

const roles = new WeakMap<Build, Map<string, Role>>();

export function rolesOf(build: Build): Map<string, Role> {
  return roles.get(build) ?? roles.set(build, readRoles(build)).get(build)!;
}

function readRoles({ compiles }: Build): Map<string, Role> {
  return new Map(
    compiles.flatMap(({ chunks }) => chunks.flatMap(({ role, files }) => files.map((file) => [file, role] as const))),
  );
}

export interface Markup {
  /** What the page loads as it opens. */
  urls: string[];
  comments: string[];
}

const LOADED_LINKS = /stylesheet|icon|preload|prefetch|manifest/i;

export function markupOf(html: string): Markup {
  const markup: Markup = { urls: [], comments: [] };
  const pending: DefaultTreeAdapterMap['node'][] = [parse(html)];
  for (const node of pending) {
    if ('data' in node) markup.comments.push(node.data);
    if ('childNodes' in node) for (const child of node.childNodes) pending.push(child);
    if (!('attrs' in node)) continue;
    const attribute = (name: string): string => node.attrs.find((each) => each.name === name)?.value ?? '';
    const candidates = attribute('srcset').includes('data:') ? [] : attribute('srcset').split(',');
    markup.urls.push(
      attribute('src'),
      attribute('poster'),
      ...candidates.map((each) => each.trim().split(/\s+/)[0] ?? ''),
    );
    if (node.tagName === 'link' && LOADED_LINKS.test(attribute('rel'))) markup.urls.push(attribute('href'));
  }
  return { ...markup, urls: markup.urls.filter(Boolean) };
}

export const withoutCssComments = (css: string): string => css.replace(/\/\*[^]*?\*\//g, '');

export const urlsInCss = (css: string): string[] =>
  [...withoutCssComments(css).matchAll(/url\(\s*(?:"([^"]*)"|'([^']*)'|([^)]*?))\s*\)/g)].map(
    (match) => match[1] ?? match[2] ?? match[3] ?? '',
  );

/** The bytes of each `data:` URL in a text. */
export function inlinedIn(text: string): { type: string; bytes: Buffer }[] {
  return [...text.matchAll(/data:([\w/+.-]*)(?:;charset=[\w-]+)?;base64,([\w+/=]+)/g)].map(
    ([, type = '', data = '']) => ({
      type,
      bytes: Buffer.from(data, 'base64'),
    }),
  );
}
