import path from 'node:path';
import type { Context } from '../../../src/migrate/transform.js';
import { readText } from '../../../src/project/read.js';
import { entriesOf, formsOf, objectsIn } from '../../../src/values/entries.js';
import type { Entry, External } from '../../../src/values/value.js';
import { stringsOf } from '../shared/options.js';
import { contextOf } from '../shared/sources.js';

export interface Template {
  file: string;
  text: string;
}

export const settingOf = ({ call }: External, key: string): Entry[] =>
  objectsIn(call?.args[0]).flatMap((options) => entriesOf(options, key));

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
    ...settingOf(instance, 'template').flatMap(({ value }) => stringsOf(value)?.map(read)),
    ...settingOf(instance, 'templateContent').flatMap(({ value }) =>
      stringsOf(value)?.map((text) => ({ file: value.origin?.file.path ?? root, text })),
    ),
  ];
  return templates.every((template) => template !== undefined) ? templates : undefined;
}

/** What a minifier removes or misreads, and a server, a framework or a stylesheet may depend on. */
export const isFragile = (page: string): boolean =>
  /<!--(?!\[if|<!\[endif)|<\?|\{[{%]|\stype=["']?text["'\s>]/.test(page);
