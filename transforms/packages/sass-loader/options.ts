import path from 'node:path';
import {
  applyRows,
  code,
  constantOf,
  type Context,
  copyOf,
  entriesOf,
  formsOf,
  has,
  hasHiddenOptions,
  migrateData,
  nestOptions,
  objectsIn,
  type ObjectValue,
  optionOf,
  optionsOf,
  type PackageChange,
  removed,
  rewriteText,
  setOptions,
  stringsOf,
  truthOf,
  type UseItem,
} from '#kit';
import { originAt, sourcesThrough, statOf } from '#kit/project';
import { SourceFile } from '#kit/syntax';

const NAME = 'sass-loader';
const SASS = /\.s[ac]ss$/;
const IGNORED =
  'precision sourceComments indentType indentWidth linefeed outFile omitSourceMapUrl sourceMapContents sourceMapEmbed sourceMapRoot';

export const sassOptions: PackageChange = {
  in: 8,
  id: 'sass-options',
  description: "Moves Sass's options under `sassOptions`, and `data` to `additionalData`.",
  facets: { 'sass-modern-api': "Translates options for Sass's modern API, and moves from node-sass to sass." },
  run(context) {
    const { plan } = context;
    const all = optionsOf(context.uses(NAME));
    if (plan.reaches(NAME, 9)) for (const options of all) migrateData(context, NAME, options);
    // The options take their new names once they stand in their new place.
    if (nestOptions(context, NAME, 'sassOptions', { spared: ['data', 'prependData'] })) return context.again();
    const inner = all.flatMap((options) => entriesOf(options, 'sassOptions')).flatMap(({ value }) => objectsIn(value));
    for (const entry of plan.reaches(NAME, 13) ? inner.flatMap((each) => entriesOf(each, 'fiber')) : []) {
      context.change(entry, "Removed Sass's `fiber`: fibers do not run on Node 16 or later.", (edit) => {
        edit.remove(entry);
        edit.releases('fibers');
      });
    }
    for (const item of context.uses(NAME)) {
      if (plan.replacesNodeSass) leaveNodeSass(context, item);
      if (plan.reaches(NAME, 16) && !hasHiddenOptions(item)) useModernApi(context, item);
    }
  },
};

function leaveNodeSass(context: Context, item: UseItem): void {
  const report = context.as('sass-modern-api');
  for (const entry of optionOf(item, 'implementation')) {
    if (formsOf(entry.value).some((form) => form.kind === 'external' && form.package === 'node-sass'))
      report.change(entry, 'Removed `implementation`: sass takes the place of node-sass.', (edit) =>
        edit.remove(entry),
      );
  }
  for (const { file, text } of sourcesThrough(context, item.rule, SASS)) {
    const at = text.indexOf('/deep/');
    if (at >= 0)
      report.manual(
        originAt(new SourceFile(file, text), at),
        'sass, which takes the place of node-sass, does not parse `/deep/`.',
        'Write `::v-deep` (Vue) or `::ng-deep` (Angular) in this file.',
      );
  }
}

function useModernApi(context: Context, item: UseItem): void {
  const { plan } = context;
  const report = context.as('sass-modern-api');
  const holders = optionOf(item, 'sassOptions');
  const settings = holders.flatMap(({ value }) => objectsIn(value));
  const usesNodeSass = plan.has('node-sass') && !plan.replacesNodeSass && !plan.has('sass');
  if (usesNodeSass || optionOf(item, 'api').some(({ value }) => constantOf(value) === 'legacy')) return;

  const isOpaque = holders.some(({ value }) => objectsIn(value).length === 0);
  const isLegacy = settings.some((each) => has(each, 'importer') || has(each, 'functions')) || isOpaque;
  if (isLegacy && plan.passes(NAME, 16) && optionOf(item, 'api').length === 0) {
    const message =
      "Set `api: 'legacy'`: `sassOptions` holds code for Sass's old API, which sass-loader offers until 17.";
    return report.change(holders[0], message, (edit) => setOptions(edit, item, { api: 'legacy' }));
  }

  const fromRoot = plan.passes(NAME, 16) && importsFromRoot(context, item, settings);
  applyRows(report, settings, removed(IGNORED, 'its modern API has no such option.'), "Sass's");
  for (const options of settings) {
    applyRows(report, [options], [{ key: 'includePaths', to: 'loadPaths' }], "Sass's");
    for (const entry of entriesOf(options, 'outputStyle')) {
      report.change(entry, "Sass's `outputStyle` is now `style`, which is `expanded` or `compressed`.", (edit) => {
        edit.rename(entry, 'style');
        rewriteText(edit, entry, (text) => text.replace(/^(nested|compact)$/, 'expanded'));
      });
    }
    for (const entry of entriesOf(options, 'indentedSyntax')) {
      const truth = truthOf(entry.value);
      const syntax =
        truth === undefined ? code`${copyOf(entry)} ? 'indented' : undefined` : truth ? 'indented' : undefined;
      report.change(entry, "Sass's `indentedSyntax` is now `syntax`.", (edit) => edit.replaceEntry(entry, { syntax }));
    }
  }
  if (!fromRoot) return;
  if (settings.some((each) => has(each, 'includePaths'))) return context.again();
  report.change(
    item.entry,
    "Added `.` to `loadPaths`: Sass no longer looks for imports from the project's folder.",
    (edit) => {
      for (const options of settings) edit.append(options, 'loadPaths', '.');
      if (settings.length === 0) setOptions(edit, item, { loadPaths: ['.'] }, ['sassOptions']);
    },
  );
}

/** Whether an import such as `src/theme` is found only from the working directory. */
function importsFromRoot(context: Context, item: UseItem, settings: ObjectValue[]): boolean {
  const { root } = context.project;
  const paths = settings.flatMap((each) => entriesOf(each, 'loadPaths')).flatMap(({ value }) => stringsOf(value) ?? []);
  if (paths.some((folder) => path.resolve(root, folder) === root)) return false;
  const startsAt = (folder: string, request: string): boolean => {
    const [, first] = /^(?:\.\/)?([\w.-]+)\//.exec(request) ?? [];
    if (first === undefined || first === '..') return false;
    return (first === 'node_modules' && folder === root) || statOf(path.join(folder, first))?.isDirectory() === true;
  };
  const data = optionOf(item, 'additionalData').flatMap(({ value }) => stringsOf(value) ?? []);
  const prepended = [...data.join('\n').matchAll(/@(?:import|use)\s+['"]([^'"]+)/g)].map((match) => match[1] ?? '');
  return (
    prepended.some((request) => startsAt(root, request)) ||
    sourcesThrough(context, item.rule, /\.(s[ac]ss|vue)$/).some(({ file, imports }) =>
      imports.some(
        ({ form, request }) =>
          form === 'stylesheet' && startsAt(root, request) && !startsAt(path.dirname(file), request),
      ),
    )
  );
}
