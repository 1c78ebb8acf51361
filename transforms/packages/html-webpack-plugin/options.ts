import {
  applyRows,
  constantOf,
  type Context,
  entriesOf,
  type External,
  type Fields,
  formsOf,
  instancesOf,
  isProduction,
  type KeyRow,
  listedPlugins,
  mayBeProduction,
  optionOf,
  optionsOf,
  type PackageChange,
  rewriteText,
  setOptions,
  stringsOf,
  textsIn,
  writtenTruth,
} from '#kit';
import { isFragile, originAt, type Template, templatesOf, webpackInvocations } from '#kit/project';
import { SourceFile } from '#kit/syntax';
import { migrateHooks } from './hooks.js';
import { migrateSortFunction } from './sort-mode.js';

const NAME = 'html-webpack-plugin';

const OLD_SORT_MODE: KeyRow = {
  key: 'chunksSortMode',
  if: ({ value }) => constantOf(value) === 'dependency' || constantOf(value) === 'id',
  remove: 'chunks always come in the order of their dependencies.',
};

const GONE_FROM_TEMPLATES: [RegExp, string][] = [
  [/\bfiles\.chunks\b/, 'Use the lists `htmlWebpackPlugin.files.js` and `.css`, or `compilation.entrypoints`.'],
  [/(?<=<%[^%]*[^\w.%])webpack\.\w+/, 'Use `compilation.getStats().toJson()`.'],
];

export const htmlPlugin: PackageChange = {
  in: 4,
  id: 'html-plugin',
  description:
    'Removes `chunksSortMode: "dependency"`, and keeps script placement and unminified pages where they matter.',
  run(context) {
    const { plan } = context;
    const instances = instancesOf(context, NAME, '');
    applyRows(context, optionsOf(instances), [OLD_SORT_MODE], `${NAME}'s`);
    for (const entry of optionsOf(instances).flatMap((options) => entriesOf(options, 'chunksSortMode'))) {
      if (constantOf(entry.value) === undefined && textsIn(entry.value).includes('dependency'))
        context.change(entry, "The order `'dependency'` is now called `'auto'`.", (edit) =>
          rewriteText(edit, entry, (text) => text.replace(/^dependency$/, 'auto')),
        );
    }
    for (const options of optionsOf(instances)) migrateSortFunction(context, options);
    if (plan.passes(NAME, 4) && plan.has(NAME)) migrateHooks(context);
    // A helper may make several pages with one piece of source.
    const byPlace = new Map<unknown, External[]>();
    for (const each of instances) byPlace.set(each.origin?.node, [...(byPlace.get(each.origin?.node) ?? []), each]);
    for (const group of byPlace.values()) {
      const [first] = group as [External];
      const isUnset = (key: string): boolean => group.every((each) => optionOf(each, key).length === 0);
      const some = (test: (instance: External, templates?: Template[]) => boolean): boolean =>
        group.some((each) => test(each, templatesOf(context, each)));
      const mindsIt = plan.evidence.pageText === true || some(mindsMinifying);
      const fields: Fields = {};
      const reasons: string[] = [];
      if (plan.passes(NAME, 5) && isUnset('scriptLoading') && some(dependsOnPlacement)) {
        fields.scriptLoading = 'blocking';
        reasons.push("`scriptLoading: 'blocking'` keeps the scripts where they were, rather than deferred in the head");
      }
      if (plan.passes(NAME, 4) && isUnset('minify') && servesProduction(context, group) && mindsIt) {
        fields.minify = false;
        reasons.push('`minify: false` keeps the comments and attributes of the page, which is now minified by default');
      }
      for (const entry of plan.passes(NAME, 4) && mindsIt ? optionOf(first, 'minify') : []) {
        if (writtenTruth(entry) && constantOf(entry.value) === true)
          context.change(
            entry,
            '`minify: true` took no step before, and would now remove comments and attributes.',
            (edit) => edit.replace(entry, false),
          );
      }
      if (reasons.length > 0)
        context.change(first, `${reasons.join('; ')}.`, (edit) => setOptions(edit, first, fields));
      if (plan.passes(NAME, 4)) for (const each of group) reportTemplates(context, each);
    }
  },
};

function servesProduction(context: Context, instances: External[]): boolean {
  const configs = listedPlugins(context, NAME)
    .filter(({ instance }) => instances.some(({ identity }) => identity === instance.identity))
    .map(({ config }) => config);
  // A flag's mode wins over the config's.
  const hasFlag = webpackInvocations(context.project).some(({ mode }) => mode === 'production');
  return configs.length > 0 && !hasFlag ? configs.some(isProduction) : mayBeProduction(context);
}

/** Deferred scripts run when those at the end of the body did, so only the page's own scripts can tell. */
function dependsOnPlacement(instance: External, templates?: Template[]): boolean {
  const inject = optionOf(instance, 'inject').flatMap(({ value }) => formsOf(value));
  if (inject.some((form) => form.kind !== 'primitive' || form.value === 'head')) return true;
  const isInjected = inject.length === 0 || inject.some((form) => form.kind === 'primitive' && form.value);
  return (
    templates === undefined ||
    templates.some(
      ({ text }) =>
        /\b(head|body)Tags\b/.test(text) ||
        (isInjected &&
          (!/<\/head>/i.test(text) || /<\/head>[^]*<script\b|<script\b[^>]*\b(defer|module)\b/i.test(text))),
    )
  );
}

function mindsMinifying(instance: External, templates?: Template[]): boolean {
  const names = optionOf(instance, 'filename').flatMap(({ value }) => stringsOf(value) ?? []);
  return names.some((name) => !/\.html?$/.test(name)) || (templates ?? []).some(({ text }) => isFragile(text));
}

function reportTemplates(context: Context, instance: External): void {
  for (const { file, text } of templatesOf(context, instance) ?? []) {
    for (const [pattern, next] of GONE_FROM_TEMPLATES) {
      const match = pattern.exec(text);
      if (match)
        context.manual(
          originAt(new SourceFile(file, text), match.index),
          `Templates no longer get \`${match[0]}\`.`,
          next,
        );
    }
  }
}
