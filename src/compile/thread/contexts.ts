// `require.context`, and requests of which only the ends are known.
import fs from 'node:fs';
import path from 'node:path';
import { requestFor } from '../names.js';
import type { Bundler } from './bundler.js';
import { noteOwn, unrecorded } from './reads.js';

export interface Context {
  request: string;
  recursive: boolean;
  pattern: RegExp;
  /** It gives promises. */
  lazy: boolean;
  /** What each key begins with, in place of `./`. */
  prefix?: string;
}

function filesUnder(folder: string, recursive: boolean): string[] {
  noteOwn('list', folder);
  const names = unrecorded(() => fs.readdirSync(folder)).filter((name) => !name.startsWith('.'));
  return names.sort().flatMap((name) => {
    const file = path.join(folder, name);
    const stats = unrecorded(() => fs.statSync(file, { throwIfNoEntry: false }));
    if (stats?.isDirectory()) return recursive && name !== 'node_modules' ? filesUnder(file, true) : [];
    return stats && !/\.d\.[cm]?ts$/.test(name) ? [file] : [];
  });
}

/** The files by key. As in webpack, a file is also there under each shorter request that resolves to it. */
export async function filesOf(bundler: Bundler, context: Context, from: string): Promise<Map<string, string>> {
  const folder = await bundler.resolveFolder(context.request, from);
  const endings = bundler.compilation.options.resolve.extensions ?? ['.js', '.json'];
  const found = new Map<string, string>();
  for (const file of filesUnder(folder, context.recursive)) {
    const full = requestFor(folder, file);
    const short = endings
      .filter((ending) => ending && full.endsWith(ending))
      .map((ending) => full.slice(0, -ending.length));
    const folders = short
      .filter((key) => key.endsWith('/index'))
      .flatMap((key) => [key.slice(0, -6), key.slice(0, -5)]);
    for (const key of [full, ...short, ...folders])
      if (key.search(context.pattern) >= 0) found.set((context.prefix ?? './') + key.slice(2), file);
  }
  return new Map([...found].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** `loads` has the code that loads each key's module. */
export function contextCode(loads: [key: string, request: string, load: string][], { request, lazy }: Context): string {
  const entries = loads.map(([key, id, load]) => `[${JSON.stringify(key)}, [${JSON.stringify(id)}, () => ${load}]]`);
  return `((modules) => {
    const find = (key) => {
      if (modules.has(key)) return modules.get(key);
      throw Object.assign(new Error("Cannot find module '" + key + "'"), { code: "MODULE_NOT_FOUND" });
    };
    const context = (key) => ${lazy ? 'Promise.resolve().then(() => find(key)[1]())' : 'find(key)[1]()'};
    return Object.assign(context, { keys: () => [...modules.keys()], resolve: (key) => find(key)[0], id: ${JSON.stringify(request)} });
  })(new Map([${entries.join(', ')}]))`;
}
