import path from 'node:path';
import {
  any,
  argumentsOf,
  armOf,
  arraysIn,
  type ArrayValue,
  asWritten,
  code,
  type Context,
  contextOf,
  copyOf,
  type Definite,
  entriesOf,
  type Entry,
  expressionOf,
  type External,
  type Fields,
  formsAt,
  formsOf,
  has,
  implies,
  instancesOf,
  listed,
  listedPlugins,
  mayBeProduction,
  objectsIn,
  type ObjectValue,
  optionOf,
  type PackageChange,
  refuse,
  stringOf,
  stringsOf,
  valueCode,
  verbatim,
} from '#kit';
import { parentOf, textOf } from '#kit/syntax';
import { copiedBy, isIgnoredBy } from './files.js';
import { conditionOf, globsOf, isChoice, translateIgnores } from './ignores.js';
import { COPY, migrateTarget } from './target.js';

/** One pattern, with what the plugin's old second argument said for all of them. */
interface Pattern {
  item: Entry;
  value: Definite;
  shared: { ignore?: Entry; context?: Entry };
  /** The config's own folder. */
  root: string;
  /** The plugin is called as before 6. */
  isOld: boolean;
}

export const copyPlugin: PackageChange = {
  in: 6,
  id: 'copy-signature',
  description: 'Gives copy-webpack-plugin its patterns as `{ patterns }`.',
  facets: {
    'copy-pattern': 'Translates `ignore`, `flatten`, `cache` and `transformPath`, and keeps what is copied unchanged.',
    'copy-placeholders': 'Translates `[ext]`, `[hash]` and `[1]` in `to`.',
  },
  run(context) {
    const plugins = listedPlugins(context, COPY);
    for (const instance of instancesOf(context, COPY)) {
      const [first, second] = instance.call?.args ?? [];
      const isOld = objectsIn(first).length === 0 && (arraysIn(first).length > 0 || context.plan.passes(COPY, 6));
      const lists = isOld ? arraysIn(first) : formsAt(first, 'patterns').filter((form) => form.kind === 'array');
      const plugin = plugins.find((each) => each.instance.identity === instance.identity);
      if (isOld && plugin && (!first || (first.kind === 'array' && first.items.length === 0))) {
        context.change(instance, `Removed a ${COPY} without patterns, which now throws.`, (edit) =>
          // Patterns that are commented out are the author's to delete.
          edit.remove(plugin.written(), { comments: /\/[/*]/.test(textOf(plugin.written())) ? 'keep' : 'auto' }),
        );
        continue;
      }
      const [settings] = objectsIn(second);
      const shared = sharedSettingsOf(instance);
      if (isOld && first && !shared) {
        context.manual(
          instance,
          `${COPY} takes its patterns as \`{ patterns }\`, and the settings for them all cannot be read or are not fixed.`,
          'Move `context` and `ignore` (as `globOptions.ignore`) into each pattern, and run the migration again.',
        );
        continue;
      }
      const root = contextOf(context, plugin?.config ?? context.configs[0]?.value);
      const patterns = lists.flatMap(({ items }) =>
        items.flatMap((item) =>
          formsOf(item.value).map((value) => ({ item, value, shared: shared ?? {}, root, isOld })),
        ),
      );
      for (const pattern of patterns) {
        migratePattern(context, pattern);
        if (pattern.value.kind === 'object' && context.plan.reaches(COPY, 7)) migrateTarget(context, pattern.value);
      }
      if (!isOld || !first) continue;
      wrapArguments(context, instance, settings, plugin !== undefined && lists.some(mayBeEmpty));
      if (lists.length === 0 || patterns.some(({ value, item }) => item.spread && value.kind !== 'object'))
        context.manual(
          instance,
          `Some patterns of ${COPY} cannot be read, so they are as they were.`,
          'In them, move `ignore` to `globOptions.ignore`, and replace `flatten` with `to: "[name][ext]"`.',
        );
    }
  },
};

/** What the second argument sets for all patterns. Undefined when that cannot be written into them. */
function sharedSettingsOf(instance: External): Pattern['shared'] | undefined {
  const forms = formsOf(instance.call?.args[1]);
  const [settings, other] = forms.filter(({ kind }) => kind !== 'primitive');
  if (!settings) return {};
  if (other || settings.kind !== 'object' || settings.rest) return undefined;
  const [[ignore, otherIgnore], [context, otherContext]] = [
    entriesOf(settings, 'ignore'),
    entriesOf(settings, 'context'),
  ];
  const written = instance.origin?.node.type === 'NewExpression' ? instance.origin.node.arguments[1] : undefined;
  const varies = forms.length > 1 || isChoice(written);
  if (otherIgnore || otherContext || (varies && (context || (ignore && !conditionOf(ignore))))) return undefined;
  return { ignore, context };
}

const mayBeEmpty = ({ items, born }: ArrayValue): boolean =>
  !implies(asWritten(born), any(items.map(({ when }) => asWritten(when))));

function wrapArguments(
  context: Context,
  instance: External,
  settings: ObjectValue | undefined,
  isOptional: boolean,
): void {
  const [concurrency] = settings ? entriesOf(settings, 'concurrency') : [];
  context.change(instance, `${COPY} takes its patterns as \`{ patterns }\`.`, (edit) => {
    const [first, second] = argumentsOf(instance);
    if (!first) return;
    const options = concurrency ? code`, options: ${{ concurrency: copyOf(concurrency) }}` : code``;
    const isNamed = first.file.slice(first.node) === 'patterns';
    edit.replace(first, isNamed ? code`{ patterns${options} }` : code`{ patterns: ${copyOf(first)}${options} }`);
    if (second) edit.remove(second, { comments: 'keep' });
  });
  if (!isOptional) return;
  context.change(instance, `${COPY} now throws on an empty list, so it is left out then.`, (edit) => {
    const [list] = argumentsOf(instance);
    const at = expressionOf(instance);
    if (list?.node.type !== 'Identifier' || parentOf(at)?.type === 'VariableDeclarator')
      refuse(at, 'The list has no name to test.');
    edit.replace(at, code`${verbatim(list.node.name)}.length > 0 && ${copyOf(at)}`);
  });
}

const CODE = /\.([cm]?js|css|html?)$/;

/** For files that cannot be listed, as in a package that is not installed: only another ending rules code out. */
const mayNameCode = (source: string): boolean =>
  /\b([cm]?js|css|html?)\b/.test(path.extname(source)) || /^(\.\*)?$/.test(path.extname(source));

/** A minifier among the plugins runs in any mode. */
const mayMinify = (context: Context): boolean =>
  mayBeProduction(context) ||
  ['terser-webpack-plugin', 'uglifyjs-webpack-plugin'].some((name) =>
    listedPlugins(context, name).some(({ isMinimizer }) => !isMinimizer),
  );

function migratePattern(context: Context, pattern: Pattern): void {
  const { plan } = context;
  const { item, value, shared, isOld } = pattern;
  const object = value.kind === 'object' ? value : undefined;
  if (item.spread && !object) return;
  if (value.kind === 'primitive' && typeof value.value !== 'string') return;
  const own = (key: string): Entry | undefined => object && entriesOf(object, key).at(-1);
  const from = object ? own('from')?.value : value;
  const [glob] = objectsIn(from);
  const source = stringOf(glob ? entriesOf(glob, 'glob')[0]?.value : from);
  const start = own('context') ?? shared.context;
  const within = start ? stringOf(start.value) : '.';
  const folder = within === undefined ? undefined : path.resolve(pattern.root, within);
  const copied = source === undefined || folder === undefined ? undefined : copiedBy(source, folder);

  const ignores = [shared.ignore, own('ignore')].filter((entry) => entry !== undefined);
  const globs = ignores.filter((entry) => !conditionOf(entry)).map(globsOf);
  const already = formsAt(object, 'globOptions.ignore').flatMap((form) => stringsOf(form) ?? []);
  const isIgnored = isIgnoredBy([...globs.flatMap((list) => list ?? []), ...already]);
  const taken = copied?.files?.filter((file) => !isIgnored(file));
  const pages =
    plan.passes(COPY, 6) || plan.passes('html-webpack-plugin', 5)
      ? pagesAmong(context, pattern, taken ?? [], own('to'))
      : [];
  const files = taken?.filter((file) => !pages.includes(file));

  const fields: Fields = { context: own('context') ? undefined : shared.context && copyOf(shared.context) };
  const { ignore, filter } = translateIgnores(ignores, pages, copied, folder);
  const extra = glob ? entriesOf(glob).filter(({ key }) => key !== 'glob') : [];
  const globOptions = {
    ...Object.fromEntries(extra.map((entry) => [entry.key, copyOf(entry)])),
    ...(ignore && { ignore }),
  };
  const reasons = [...(ignores.length > 0 || glob ? ['its glob settings moved'] : [])];
  if (fields.context) reasons.push('`context` is set for each pattern');
  if (pages.length > 0)
    reasons.push(`it skips ${listed(pages)}, which html-webpack-plugin writes and which would now conflict`);
  if (isOld && !own('noErrorOnMissing') && (!copied || files?.length === 0)) {
    fields.noErrorOnMissing = true;
    reasons.push('finding no file would now be an error');
  }
  const mayHoldCode = files ? files.some((name) => CODE.test(name)) : source !== undefined && mayNameCode(source);
  if (plan.passes(COPY, 7) && !own('info') && mayMinify(context) && mayHoldCode) {
    fields.info = { minimized: true };
    reasons.push('webpack would now minify what it copies');
  }
  if (object) migrateCache(context, object);
  if (reasons.length === 0) return;

  context.as('copy-pattern').change(object ?? item, `Updated a copy pattern: ${reasons.join('; ')}.`, (edit) => {
    const added: Fields = { ...(Object.keys(globOptions).length > 0 && { globOptions }), filter, ...fields };
    if (!object) return edit.replace(armOf(item, value), { from: copyOf(armOf(item, value)), ...added });
    const [old, written] = [own('ignore'), glob && entriesOf(glob, 'glob')[0]];
    if (written) edit.replace(own('from') as Entry, copyOf(written));
    const [existing] = formsAt(object, 'globOptions.ignore');
    if (existing?.kind === 'array' && Array.isArray(ignore)) for (const each of ignore) edit.insert(existing, each);
    else if (own('globOptions') && ignore) edit.set(object, 'globOptions.ignore', ignore);
    if (own('globOptions')) delete added.globOptions;
    if (old) return edit.replaceEntry(old, added);
    for (const [key, field] of Object.entries(added)) if (field !== undefined) edit.set(object, [key], field);
  });
}

/** The files that would land where html-webpack-plugin writes a page. */
function pagesAmong(context: Context, { value }: Pattern, files: string[], to: Entry | undefined): string[] {
  const target = to ? stringOf(to.value) : '';
  if (target === undefined || (value.kind === 'object' && has(value, 'force'))) return [];
  const outputs = context.configs.flatMap((config) =>
    formsAt(config.value, 'output.path').flatMap((form) => stringsOf(form) ?? []),
  );
  const output = outputs[0] ?? path.join(context.project.root, 'dist');
  const written = instancesOf(context, 'html-webpack-plugin', '').flatMap((instance) => {
    const names = optionOf(instance, 'filename');
    return names.length > 0 ? names.flatMap((entry) => stringsOf(entry.value) ?? []) : 'index.html';
  });
  return files.filter((file) =>
    written.some((name) => path.resolve(output, name) === path.resolve(output, target, file)),
  );
}

function migrateCache(context: Context, pattern: ObjectValue): void {
  const [transform] = entriesOf(pattern, 'transform');
  for (const cache of [...entriesOf(pattern, 'cache'), ...entriesOf(pattern, 'cacheTransform')]) {
    if (!context.plan.reaches(COPY, 7)) return;
    context.as('copy-pattern').change(cache, `A pattern's \`${cache.key}\` is now part of \`transform\`.`, (edit) => {
      const setting =
        cache.key === 'cache' && objectsIn(cache.value).length > 0 ? { keys: { key: copyOf(cache) } } : copyOf(cache);
      if (transform) edit.replaceEntry(transform, { transform: { transformer: valueCode(transform), cache: setting } });
      edit.remove(cache);
    });
  }
}
