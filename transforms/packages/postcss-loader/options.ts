import {
  applyRows,
  atLeast,
  code,
  constantOf,
  type Context,
  copyOf,
  entriesOf,
  type Entry,
  type Fields,
  formsOf,
  has,
  type KeyRow,
  knownOptions,
  listed,
  neverRead,
  type NewValue,
  objectsIn,
  type ObjectValue,
  optionsOf,
  type Origin,
  type PackageChange,
  removed,
  valueCode,
  withComments,
} from '#kit';
import { followReads, freeNames, functionAt, isFunction, namesIn, soleResult, syntax } from '#kit/syntax';
import { hasConfigFile } from './config-file.js';

const NAME = 'postcss-loader';
const MOVED = ['plugins', 'parser', 'syntax', 'stringifier'];

const ROWS: KeyRow[] = [...removed('ident', 'webpack names the options by itself.'), { key: 'exec', to: 'execute' }];

export const postcssOptions: PackageChange = {
  in: 4,
  id: 'postcss-options',
  description: "Moves PostCSS's plugins and settings under `postcssOptions`.",
  run(context) {
    const all = optionsOf(context.uses(NAME));
    const read = [...knownOptions(context, NAME), ...MOVED, 'ident', 'exec', 'config', 'pack', 'to', 'from'];
    if (context.plan.passes(NAME, 4)) for (const options of all) keepConfigFileUnread(context, options);
    applyRows(context, all, [...ROWS, ...neverRead(all, read)], "postcss-loader's");
    for (const options of all) {
      for (const entry of entriesOf(options, 'sourceMap').filter(({ value }) => constantOf(value) === 'inline'))
        context.change(entry, "postcss-loader's `sourceMap` is now true or false.", (edit) =>
          edit.replace(entry, true),
        );
      nest(context, options);
      for (const { value } of entriesOf(options, 'postcssOptions')) {
        for (const entry of objectsIn(value)
          .flatMap((inner) => entriesOf(inner, 'plugins'))
          .filter(isCallback)) {
          const { list, params } = pluginsOf(entry);
          const message = 'postcss-loader ignores a function given as `plugins`';
          if (params)
            context.manual(entry, `${message}.`, 'Make `postcssOptions` the function, and return `{ plugins }`.');
          else
            context.change(entry, `${message}, so it is a list now.`, (edit) =>
              edit.replaceEntry(entry, { plugins: list }),
            );
        }
      }
    }
  },
};

const isCallback = ({ value }: Entry): boolean => formsOf(value).some(({ kind }) => kind === 'function');

function nest(context: Context, options: ObjectValue): void {
  const moved = entriesOf(options).filter(({ key }) => MOVED.includes(key));
  const [config] = entriesOf(options, 'config');
  const [first, ...others] = [...moved, ...(config ? [config] : [])];
  if (!first) return;
  const fields: Fields = {};
  let params: NewValue;
  for (const entry of moved) {
    const plugins = entry.key === 'plugins' && isCallback(entry) ? pluginsOf(entry) : { list: valueCode(entry) };
    fields[entry.key] = entry === first ? plugins.list : withComments(plugins.list, entry);
    params ??= plugins.params;
  }
  // Options that were given here used to switch the config file off. Now the two are merged.
  if (moved.length > 0 && hasConfigFile(context)) fields.config = false;
  if (config && moved.length === 0) Object.assign(fields, configFields(config));

  const message = `postcss-loader takes ${listed([first, ...others].map(({ key }) => key))} under \`postcssOptions\`.`;
  const callback = params ? moved.find(({ key }) => key === 'plugins') : undefined;
  const inline = callback && functionAt(callback);
  const result = inline && !usesThis(inline) ? soleResult(inline) : undefined;
  context.change(first, message, (edit) => {
    edit.needs('postcss');
    if (callback && inline && result && !has(options, 'postcssOptions')) {
      // The function stays, with its parameter, and returns all the options now.
      edit.rename(callback, 'postcssOptions');
      const isBare = result.node === inline.node.body && !result.node.extra?.parenthesized;
      edit.replace(result, isBare ? code`(${fields})` : fields);
      for (const entry of [first, ...others]) if (entry !== callback) edit.remove(entry, { comments: 'keep' });
      return;
    }
    for (const entry of moved) followReads(edit, entry, `postcssOptions.${entry.key}`);
    if (has(options, 'postcssOptions')) {
      for (const [key, value] of Object.entries(fields)) edit.set(options, ['postcssOptions', key], value);
      edit.remove(first);
    } else {
      const value = params ? code`(${params}) => (${fields})` : fields;
      edit.replaceEntry(first, Object.keys(fields).length > 0 ? { postcssOptions: value } : {});
    }
    for (const entry of others) edit.remove(entry, { comments: entry === config ? 'auto' : 'drop' });
  });
}

/** A config file's function finds what `ctx` held in `options`, as before. */
function configFields(config: Entry): Fields {
  const [object] = objectsIn(config.value);
  if (!object) return { config: copyOf(config) };
  const shared = entriesOf(object, 'ctx').flatMap(({ value }) => objectsIn(value).flatMap((ctx) => entriesOf(ctx)));
  const entries = [...entriesOf(object, 'path'), ...shared];
  return Object.fromEntries(entries.map((entry) => [shared.includes(entry) ? entry.key : 'config', copyOf(entry)]));
}

const usesThis = (at: Origin): boolean => /\bthis\b/.test(at.file.slice(at.node));

/** What a `plugins` function gives, and the parameters that this needs. */
function pluginsOf(entry: Entry): { list: NewValue; params?: NewValue } {
  const inline = functionAt(entry);
  const result = inline && soleResult(inline);
  const node = inline?.node ?? formsOf(entry.value).find(({ kind }) => kind === 'function')?.origin?.node;
  if (inline && result && !usesThis(inline)) {
    const [param] = inline.node.params;
    const isRead = namesIn(param).some((name) => freeNames(result).includes(name));
    return { list: copyOf(result), params: param && isRead ? syntax(inline.file.slice(param)) : undefined };
  }
  const callee = inline ? code`(${valueCode(entry)})` : copyOf(entry);
  if (inline && usesThis(inline)) return { list: code`${callee}.call(loader, loader)`, params: code`loader` };
  const takesLoader = !node || !isFunction(node) || node.params.length > 0;
  return takesLoader ? { list: code`${callee}(loader)`, params: code`loader` } : { list: code`${callee}()` };
}

/** Before 4, any option but these three kept the loader from looking for a config file. */
function keepConfigFileUnread(context: Context, options: ObjectValue): void {
  const [other] = entriesOf(options).filter(({ key }) => !['ident', 'config', 'sourceMap'].includes(key));
  const isTranslated = [...MOVED, 'config', 'postcssOptions'].some((key) => has(options, key));
  if (!other || isTranslated || !atLeast(context.plan.before(NAME) ?? '0', 2) || !hasConfigFile(context)) return;
  context.change(
    other,
    `Set \`postcssOptions.config: false\`: \`${other.key}\` kept postcss-loader from reading PostCSS's config file, which would now take effect.`,
    (edit) => edit.set(options, 'postcssOptions.config', false),
  );
}
