import type { Context, WholeConfig } from '../../src/migrate/transform.js';
import { formsAt, formsOf } from '../../src/values/entries.js';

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
