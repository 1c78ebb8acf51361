// The style loaders now make ES modules, so `require()` gives a namespace where it gave the value itself.
import {
  applicationOf,
  type Context,
  hasHiddenOptions,
  type Import,
  importsThrough,
  nameOf,
  optionOf,
  overlaps,
  setOptions,
  type UseItem,
  writtenUseItems,
} from '#kit';

/** Each with the major that made it an ES module. */
const INJECTORS = new Map([
  ['style-loader', 2],
  ['mini-css-extract-plugin', 1],
]);

/** They take css-loader's result for a CommonJS module. */
const COMMONJS_READERS = /^((css-)?to-string|isomorphic-style|node-style|fake-style|extract|exports|vue-style)-loader$/;

export function keepRequireResults(context: Context, css: UseItem, hasLocals: boolean): void {
  const { plan } = context;
  const items = writtenUseItems(css.rule).filter(({ when }) => overlaps(when, css.when));
  const earlier = items.slice(
    0,
    items.findIndex(({ loader }) => loader === css.loader),
  );
  const keep = (item: UseItem, why: string): void => {
    if (optionOf(item, 'esModule').length > 0 || hasHiddenOptions(item)) return;
    context
      .as('css-es-module')
      .change(item.entry, `Set \`esModule: false\` for ${item.name?.package}: ${why}.`, (edit) =>
        setOptions(edit, item, { esModule: false }),
      );
  };
  const reader = earlier.map(({ name }) => name?.package ?? '').find((name) => COMMONJS_READERS.test(name));
  const isUpToDate = reader === 'vue-style-loader' && plan.reaches(reader, '4.1.3');
  if (reader && !isUpToDate && plan.passes('css-loader', 4)) return keep(css, `${reader} expects a CommonJS module`);

  const imports = importsThrough(context, css.rule);
  const named = imports.find(({ form }) => ['require', 'named', 'namespace'].includes(form));
  // A stylesheet without names gave an empty object, and would now give nothing.
  const read = named ?? (hasLocals ? undefined : imports.find((each) => readsMembers(context, each)));
  if (!read) return;
  const how = named ? "the stylesheet's exports without `default`" : 'names from a stylesheet that has none';
  const why = `${nameOf(context, read.file)} reads ${how}`;
  if (earlier.length === 0 && named && plan.passes('css-loader', 4)) return keep(css, why);
  for (const item of earlier) {
    const name = item.name?.package ?? '';
    const since = INJECTORS.get(name);
    const isLazy = item.name?.request.endsWith('/useable') || optionOf(item, 'injectType').length > 0;
    const matters = named ? hasLocals || isLazy : !isLazy;
    if (since !== undefined && matters && plan.passes(name, since)) keep(item, why);
  }
}

/** Whether a default import is followed by a member of it, as in `styles.title`. */
function readsMembers(context: Context, { form, file, request }: Import): boolean {
  if (form !== 'default') return false;
  const text = applicationOf(context).textOf(file);
  const name = [...text.matchAll(/import\s+(\w+)\s+from\s+['"]([^'"]+)/g)].find((match) => match[2] === request)?.[1];
  return name !== undefined && new RegExp(`(?<![\\w./'"-])${name}[.[]`).test(text);
}
