import {
  applyRows,
  code,
  constantOf,
  type Context,
  copyOf,
  entriesOf,
  type Entry,
  expression,
  type Fields,
  hasHiddenOptions,
  importsThrough,
  instancesOf,
  listed,
  mayBeOn,
  mayBeProduction,
  moveRoot,
  nameOf,
  type NewValue,
  objectsIn,
  optionOf,
  optionsOf,
  type PackageChange,
  removed,
  setOptions,
  stringsOf,
  truthOf,
  type UseItem,
  writtenUseItems,
} from '#kit';
import { isFragile, PAGE, type Source, sourcesThrough, templatesOf } from '#kit/project';

const NAME = 'html-loader';
const PAGES = new RegExp(`${PAGE.source}|\\.(md|tpl|tmpl|svg)$`);

/** html-minifier's options, which html-loader 0.5 took beside its own. */
const MINIFIER_KEY =
  /^(remove|collapse|minify|custom|ignoreCustom|sort|preserve|prevent|process|conservativeCollapse|keepClosingSlash|useShortDoctype|caseSensitive|decodeEntities|html5|quoteCharacter|maxLineLength|trimCustom)/;

/** What html-loader 0.5 switched on unless it was told otherwise. */
const OLD_MINIFIER_DEFAULTS =
  'removeComments collapseWhitespace conservativeCollapse removeAttributeQuotes useShortDoctype keepClosingSlash minifyJS minifyCSS removeScriptTypeAttributes';

/** The loader's result is one string literal, quoted either way. Each `${…}` in it becomes code again. */
const INTERPOLATE =
  '(code) => code.replace(/\\\\?\\$\\{(.+?)\\}/g, (_, js) => `${code[0]} + (${js.replace(/\\\\(.)/g, "$1")}) + ${code[0]}`)';

export const htmlLoaderOptions: PackageChange = {
  in: 2,
  id: 'html-loader-options',
  description: 'Keeps html-loader following the same attributes, and giving `require()` the same string.',
  run(context) {
    for (const item of context.uses(NAME).filter((each) => !hasHiddenOptions(each))) {
      const pages = sourcesThrough(context, item.rule, PAGES);
      applyRows(
        context,
        optionsOf(item),
        removed('exportAsDefault exportAsEs6Default', 'it makes ES modules by default.'),
        `${NAME}'s`,
      );
      const hasRootUrl = pages.some(({ imports }) =>
        imports.some(({ form, request }) => form === 'url' && request.startsWith('/')),
      );
      for (const entry of optionOf(item, 'root')) moveRoot(context, item, entry, hasRootUrl);
      migrateSources(context, item, pages);
      const interpolates = migrateInterpolate(context, item, pages);
      migrateMinimize(context, item, pages, interpolates);
      if (context.plan.passes(NAME, 2)) keepString(context, item, interpolates);
    }
  },
};

const set = (context: Context, item: UseItem, key: string, value: NewValue, message: string): void =>
  context.change(item.entry, message, (edit) => setOptions(edit, item, { [key]: value }));

function migrateSources(context: Context, item: UseItem, pages: Source[]): void {
  const { plan } = context;
  if (optionOf(item, 'sources').length > 0) return;
  const [attrs] = optionOf(item, 'attrs');
  const [attributes] = optionOf(item, 'attributes');
  const urls = pages.flatMap(({ imports }) => imports).filter(({ form }) => form === 'url');
  const old = attrs ? stringsOf(attrs.value)?.flatMap((text) => text.split(' ').filter(Boolean)) : ['img:src'];
  if (!old) return;
  const wasNarrow = attrs !== undefined || (!attributes && plan.passes(NAME, 1));
  const isFollowed = (attribute = ''): boolean =>
    !wasNarrow || old.some((each) => each === attribute || (each.startsWith(':') && attribute.endsWith(each)));
  const leavesRoot =
    plan.passes(NAME, 2) &&
    optionOf(item, 'root').length === 0 &&
    urls.some(({ request, attribute }) => request.startsWith('/') && isFollowed(attribute));
  const urlFilter = leavesRoot ? code`(attribute, url) => !url.startsWith('/')` : undefined;

  if (attributes) {
    return context.change(attributes, "html-loader's `attributes` is now `sources`.", (edit) => {
      edit.rename(attributes, 'sources');
      const [object] = objectsIn(attributes.value);
      if (!urlFilter || truthOf(attributes.value) === false) return;
      if (!object) edit.replace(attributes, { urlFilter });
      else if (['urlFilter', 'root'].every((key) => entriesOf(object, key).length === 0))
        edit.set(object, 'urlFilter', urlFilter);
    });
  }
  // Pages that cannot be read, or that other loaders make, may have any attribute.
  const hasOthers =
    pages.length === 0 ||
    pages.some(
      ({ file, text }) =>
        !/\.(html?|ejs)$/.test(file) ||
        /<meta\b[^>]*\b(og:(image|audio|video)|twitter:image|msapplication-)/i.test(text),
    ) ||
    urls.some(({ attribute }) => !isFollowed(attribute));
  const list = wasNarrow && (attrs || hasOthers) ? old.map(sourceOf) : undefined;
  const sources = list?.length === 0 ? false : { list, urlFilter };
  if (attrs)
    return context.change(attrs, "html-loader's `attrs` is now `sources`.", (edit) =>
      edit.replaceEntry(attrs, { sources }),
    );
  const kept = [list && 'only `<img src>` is followed', urlFilter && 'URLs that start with `/` are left alone'].filter(
    Boolean,
  );
  if (kept.length > 0)
    set(context, item, 'sources', sources, `Set html-loader's \`sources\`, so that ${kept.join(' and ')}, as before.`);
}

function sourceOf(text: string): Fields {
  const [, tag, attribute = text] = /^([^:]*):(.*)/.exec(text) ?? [];
  return { tag: tag || undefined, attribute, type: attribute.endsWith('srcset') ? 'srcset' : 'src' };
}

function migrateInterpolate(context: Context, item: UseItem, pages: Source[]): boolean {
  const [entry] = optionOf(item, 'interpolate');
  if (!entry) return false;
  const hasUnseen =
    pages.length === 0 || instancesOf(context, 'html-webpack-plugin', '').some((page) => !templatesOf(context, page));
  const isUsed = mayBeOn(entry.value) && (hasUnseen || pages.some(({ text }) => text.includes('${')));
  const tangled = pages.find(({ text }) => /\$\{[^}]*[{\n]/.test(text));
  if (!isUsed)
    context.change(entry, "Removed html-loader's `interpolate`: no page has a `${…}`.", (edit) => edit.remove(entry));
  else if (tangled || !context.plan.reaches(NAME, '5.1.0'))
    context.manual(
      entry,
      `html-loader's \`interpolate\` is gone${tangled ? `, and ${nameOf(context, tangled.file)} has more in a \`\${…}\` than a pattern can find` : ''}.`,
      'Render the pages with a template engine in `preprocessor`.',
    );
  else {
    const text = constantOf(entry.value) === 'require' ? INTERPOLATE.replace('(.+?)', '(require.+?)') : INTERPOLATE;
    context.change(entry, "html-loader's `interpolate` is gone; a `postprocessor` evaluates each `${…}`.", (edit) =>
      edit.replaceEntry(entry, { postprocessor: expression(text) }),
    );
  }
  return isUsed;
}

function migrateMinimize(context: Context, item: UseItem, pages: Source[], interpolates: boolean): void {
  const [minimize] = optionOf(item, 'minimize');
  const flags = optionsOf(item)
    .flatMap((options) => entriesOf(options))
    .filter(({ key }) => MINIFIER_KEY.test(key));
  if (flags.length > 0) {
    context.change(flags[0], `html-loader takes ${listed(flags.map(({ key }) => key))} under \`minimize\`.`, (edit) => {
      if (minimize && mayBeOn(minimize.value)) edit.replace(minimize, minifierSettings(minimize, flags));
      for (const flag of flags) edit.remove(flag);
    });
  }
  if (minimize || !context.plan.passes(NAME, 1) || !mayBeProduction(context)) return;
  if (interpolates || importsThrough(context, item.rule).length > 0 || pages.some(({ text }) => isFragile(text)))
    set(context, item, 'minimize', false, 'Set `minimize: false`: html-loader now minifies in production mode.');
}

function minifierSettings(minimize: Entry, flags: Entry[]): NewValue {
  const settings: Fields = Object.fromEntries([
    ...OLD_MINIFIER_DEFAULTS.split(' ').map((key) => [key, true]),
    ...flags.map((flag) => [flag.key, copyOf(flag)]),
  ]);
  return truthOf(minimize.value) ? settings : code`${copyOf(minimize)} ? ${settings} : false`;
}

function keepString(context: Context, item: UseItem, interpolates: boolean): void {
  if (['esModule', 'exportAsDefault', 'exportAsEs6Default'].some((key) => optionOf(item, key).length > 0)) return;
  const reader = importsThrough(context, item.rule).find(({ form }) => form === 'require' || form === 'namespace');
  const [first] = writtenUseItems(item.rule);
  const after = first?.loader === item.loader ? undefined : first?.name?.package;
  // These turn an Angular component's `templateUrl` into a `require()` that is in no source file.
  const isAngular = context.uses().some(({ name }) => /^angular(2|js)-template-loader$/.test(name?.package ?? ''));
  const who = reader ? nameOf(context, reader.file) : (after ?? ((interpolates || isAngular) && '`require()`'));
  if (who)
    set(context, item, 'esModule', false, `Set \`esModule: false\` for html-loader: ${who} expects the string itself.`);
}
