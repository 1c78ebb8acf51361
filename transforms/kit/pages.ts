import path from 'node:path';
import type { Context, WholeConfig } from '../../src/migrate/transform.js';
import { readText } from '../../src/project/read.js';
import { formsAt, formsOf } from '../../src/values/entries.js';
import type { External } from '../../src/values/value.js';
import { optionOf, stringsOf } from './options.js';
import { contextOf } from './sources.js';

const PAGE_PLUGIN = /^(mini-)?html-webpack-plugin$|^html-bundler-webpack-plugin$/;
const MANIFEST_PLUGIN =
  /manifest|assets-webpack-plugin|stats-(webpack-)?plugin|bundle-tracker|@loadable|vue-server-renderer/;

function usesPlugin({ evaluations }: Context, { value, file }: WholeConfig, name: RegExp): boolean {
  const lists = formsAt(value, 'plugins');
  const items = lists.flatMap((list) =>
    list.kind === 'array' ? list.items.flatMap((item) => formsOf(item.value)) : list,
  );
  if (items.some((item) => item.kind === 'external' && name.test(item.package))) return true;
  // Plugins made in a loop over files that cannot be listed do not show in the list.
  const references = evaluations.find((evaluation) => evaluation.file === file)?.references ?? [];
  return items.some(({ kind }) => kind === 'unknown') && references.some((each) => name.test(each.package));
}

/** Whether a plugin writes the HTML pages, script tags included. */
export const writesPages = (context: Context, config: WholeConfig): boolean => usesPlugin(context, config, PAGE_PLUGIN);

/** Whether pages learn the names of the emitted files from the build, rather than spell them out. */
export const announcesFiles = (context: Context, config: WholeConfig): boolean =>
  writesPages(context, config) || usesPlugin(context, config, MANIFEST_PLUGIN);

export interface Template {
  file: string;
  text: string;
}

/** The templates of an html-webpack-plugin instance. Undefined when one cannot be read. */
export function templatesOf(context: Context, instance: External): Template[] | undefined {
  if (formsOf(instance.call?.args[0]).some(({ kind }) => kind !== 'object')) return undefined;
  const { root } = context.project;
  const folders = [...new Set([...context.configs.map(({ value }) => contextOf(context, value)), root])];
  const read = (request: string): Template | undefined =>
    folders.flatMap((folder) => {
      const file = path.resolve(folder, request.replace(/^.*!|\?.*/g, ''));
      const text = readText(file);
      return text === undefined ? [] : { file, text };
    })[0];
  const templates = [
    ...optionOf(instance, 'template').flatMap(({ value }) => stringsOf(value)?.map(read)),
    ...optionOf(instance, 'templateContent').flatMap(({ value }) =>
      stringsOf(value)?.map((text) => ({ file: value.origin?.file.path ?? root, text })),
    ),
  ];
  return templates.every((template) => template !== undefined) ? templates : undefined;
}

/** What a minifier removes or misreads, and a server, a framework or a stylesheet may depend on. */
export const isFragile = (page: string): boolean =>
  /<!--(?!\[if|<!\[endif)|<\?|\{[{%]|\stype=["']?text["'\s>]/.test(page);
