// What css-loader does with `url()` and `@import`, and its options that are gone.
import {
  applyRows,
  code,
  configsWith,
  type Context,
  copyOf,
  entriesOf,
  formsOf,
  has,
  hasHiddenOptions,
  knownOptions,
  moveRoot,
  nameOf,
  neverRead,
  type NewValue,
  objectsIn,
  type ObjectValue,
  optionOf,
  optionsOf,
  type PackageChange,
  removed,
  setOptions,
  valueCode,
} from '#kit';
import { COMPONENT, type Source, sourcesThrough, STYLESHEET, withoutComments } from '#kit/project';

const NAME = 'css-loader';
const STYLES = new RegExp(`${STYLESHEET.source}|${COMPONENT.source}`);

/** css-loader 0 handed the rest of its options to cssnano. */
const MINIFIER_KEYS =
  'minimize autoprefixer restructuring advanced compatibility discardComments discardDuplicates discardUnused mergeIdents ' +
  'mergeRules normalizeUrl reduceIdents zindex colormin safe';

/** What other transforms translate. */
const OLD_KEYS = 'root alias module localIdentName localIdentRegExp getLocalIdent context hashPrefix camelCase';

export const cssDeadOptions: PackageChange = {
  in: 1,
  id: 'css-dead-options',
  description: "Moves css-loader's `root` and `alias` to `resolve`, and removes the options of its old minifier.",
  run(context) {
    const all = optionsOf(context.uses(NAME));
    const read = [...knownOptions(context, NAME), ...`${MINIFIER_KEYS} ${OLD_KEYS}`.split(' ')];
    const rows = [
      ...removed(MINIFIER_KEYS, 'it no longer minifies.'),
      ...(context.plan.passes(NAME, 2) ? neverRead(all, read) : []),
    ];
    applyRows(context, all, rows, "css-loader's");
    for (const item of context.uses(NAME)) {
      for (const entry of optionOf(item, 'root'))
        moveRoot(context, item, entry, rootUrlIn(sourcesThrough(context, item.rule, STYLES), 'url') !== undefined);
      for (const entry of optionOf(item, 'alias')) {
        const aliases = objectsIn(entry.value).flatMap((object) => entriesOf(object));
        if (objectsIn(entry.value).length === 0) continue;
        context.change(entry, "css-loader's `alias` is now part of `resolve.alias`.", (edit) => {
          for (const { value: config } of configsWith(context, item.rule))
            for (const alias of aliases) edit.set(config, ['resolve', 'alias', alias.key], copyOf(alias));
          edit.remove(entry);
        });
      }
    }
  },
};

export const cssUrlFilter: PackageChange = {
  in: 6,
  id: 'css-url-filter',
  description: 'Writes a function given as `url` or `import` as `{ filter }`.',
  run(context) {
    const { plan } = context;
    // css-loader 2 skipped a URL for which the function returned true.
    const wasInverted = plan.before(NAME)?.startsWith('2.') === true;
    for (const options of optionsOf(context.uses(NAME))) {
      for (const entry of [...entriesOf(options, 'url'), ...entriesOf(options, 'import')]) {
        if (!formsOf(entry.value).some(({ kind }) => kind === 'function')) continue;
        const old = valueCode(entry);
        const isOld = plan.passes(NAME, 4) && !has(options, 'root');
        let filter: NewValue = old;
        if (entry.key === 'import' && isOld) {
          const call = code`${old}({ url, media }, file)`;
          filter = code`(url, media, file) => !url.startsWith('/') && ${wasInverted ? code`!${call}` : call}`;
        } else if (wasInverted) filter = code`(url, file) => !url.startsWith('/') && !${old}(url, file)`;
        else if (isOld && usesRootUrls(context, options))
          filter = code`(url, file) => !url.startsWith('/') && ${old}(url, file)`;
        context.change(entry, `css-loader's \`${entry.key}\` takes its function as \`filter\`.`, (edit) =>
          edit.replaceEntry(entry, { [entry.key]: { filter } }),
        );
      }
    }
  },
};

const usesRootUrls = (context: Context, options: ObjectValue): boolean =>
  context
    .uses(NAME)
    .filter((item) => optionOf(item, 'url').some((entry) => entriesOf(options, 'url').includes(entry)))
    .some(({ rule }) => rootUrlIn(sourcesThrough(context, rule, STYLES), 'url'));

export const cssRootUrl: PackageChange = {
  in: 4,
  id: 'css-root-url',
  description: 'Leaves `url(/x.png)` in stylesheets alone, as css-loader did before 4.',
  run(context) {
    const { plan } = context;
    if (!plan.passes(NAME, 4)) return;
    for (const item of context.uses(NAME)) {
      if (hasHiddenOptions(item) || optionOf(item, 'root').length > 0) continue;
      const sources = sourcesThrough(context, item.rule, STYLES);
      for (const key of ['url', 'import'] as const) {
        const isDecided = optionOf(item, key).some(({ value }) =>
          formsOf(value).some((form) => form.kind !== 'primitive' || form.value === false),
        );
        const source = isDecided ? undefined : rootUrlIn(sources, key);
        if (!source) continue;
        const filter = code`(url) => !url.startsWith('/')`;
        const message = `css-loader now resolves URLs that start with \`/\`; a filter leaves those in ${nameOf(context, source.file)} to the server.`;
        context.change(item.entry, message, (edit) =>
          setOptions(edit, item, { [key]: plan.reaches(NAME, 6) ? { filter } : filter }),
        );
      }
    }
  },
};

function rootUrlIn(sources: Source[], key: 'url' | 'import'): Source | undefined {
  const find = (pattern: RegExp): Source | undefined => sources.find(({ text }) => pattern.test(withoutComments(text)));
  if (key === 'import') return find(/@import\s+(url\(\s*)?['"]?\/(?!\/)[^'")]*\.css/);
  // A Sass or Less variable may hold the start of a URL.
  return (
    find(/(?<!@import\s+)url\(\s*['"]?\/(?!\/)/i) ?? (find(/url\(\s*['"]?[$@#]/) && find(/[:(,=]\s*~?['"]\/(?!\/)/))
  );
}
