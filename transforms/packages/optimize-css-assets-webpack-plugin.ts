import {
  applyRows,
  argumentsOf,
  atLeast,
  calleeOf,
  type Context,
  copyOf,
  definePackage,
  entriesOf,
  type Entry,
  type Fields,
  formsOf,
  has,
  instancesOf,
  type MigrationEditor,
  type NewValue,
  NOT_FOR_THE_PRESET,
  objectsIn,
  type ObjectValue,
  optionsOf,
  reaching,
  removed,
  type Transform,
} from '#kit';

const OLD = 'optimize-css-assets-webpack-plugin';
const NEW = 'css-minimizer-webpack-plugin';

const cssMinimizer: Transform = {
  id: 'css-minimizer',
  description: 'Replaces optimize-css-assets-webpack-plugin with css-minimizer-webpack-plugin.',
  versions: 'webpack 4 → 5',
  packages: [NEW],
  applies: reaching(5),
  run(context) {
    // The new plugin works in `plugins` as well as in `minimizer`, so it stays where the old one was.
    for (const instance of instancesOf(context, OLD)) {
      context.change(instance, `${OLD} does not go with webpack 5; ${NEW} takes its place.`, (edit) => {
        const [callee, args] = [calleeOf(instance), argumentsOf(instance)];
        edit.replace(callee, edit.importOf(NEW, { name: 'CssMinimizerPlugin' }));
        for (const options of optionsOf(instance)) {
          const [written] = args;
          if (!translate(context, edit, options) && written && options.origin?.node === written.node && !options.rest)
            edit.remove(written);
        }
        edit.needs(NEW);
        edit.releases(OLD);
      });
    }
    if (!context.plan.reaches(NEW, 2)) return;
    const rows = removed('cache cacheKeys sourceMap', "it now follows webpack's `cache` and `devtool`.");
    applyRows(context, optionsOf(instancesOf(context, NEW)), rows, `${NEW}'s`);
  },
};

/** Returns whether any option is left. */
function translate({ plan }: Context, edit: MigrationEditor, options: ObjectValue): boolean {
  const gone = entriesOf(options, 'canPrint');
  for (const entry of entriesOf(options, 'assetNameRegExp')) {
    const pattern = entry.value.kind === 'regexp' ? entry.value.value : undefined;
    // With the `g` of the old plugin's examples, every other file would fail the test.
    const test = pattern ? new RegExp(pattern.source, pattern.flags.replace('g', '')) : copyOf(entry);
    if (pattern?.source === '\\.css$') gone.push(entry);
    else edit.replaceEntry(entry, { test });
  }
  for (const entry of entriesOf(options, 'cssProcessor')) {
    if (!formsOf(entry.value).every((form) => form.kind === 'external' && form.package === 'cssnano')) continue;
    gone.push(entry);
    edit.releases('cssnano');
  }
  for (const entry of entriesOf(options, 'cssProcessorPluginOptions')) edit.rename(entry, 'minimizerOptions');
  for (const entry of entriesOf(options, 'cssProcessorOptions')) {
    const settings = objectsIn(entry.value).flatMap((object) => entriesOf(object));
    // From 5 on, these went to PostCSS and never reached cssnano.
    const reachedCssnano = !atLeast(plan.before(OLD) ?? '0', 5) && !has(options, 'cssProcessorPluginOptions');
    const preset = reachedCssnano ? settings.filter(({ key }) => !NOT_FOR_THE_PRESET.test(key)) : [];
    const fields: Fields = {};
    if (preset.length > 0)
      fields.preset = ['default', Object.fromEntries(preset.map((each) => [each.key, copyOf(each)]))];
    const parser = settings.find(({ key }) => key === 'parser');
    if (parser) fields.processorOptions = { parser: requestOf(parser) };
    const [holder] = entriesOf(options, 'cssProcessorPluginOptions').flatMap(({ value }) => objectsIn(value));
    if (holder) for (const [key, value] of Object.entries(fields)) edit.set(holder, [key], value);
    if (holder || Object.keys(fields).length === 0) gone.push(entry);
    else edit.replaceEntry(entry, { minimizerOptions: fields });
  }
  for (const entry of gone) edit.remove(entry, { comments: 'drop' });
  return entriesOf(options).length > gone.length;
}

/** The minifier runs in worker threads, which get a parser by its name. */
const requestOf = (entry: Entry): NewValue => (entry.value.kind === 'external' ? entry.value.request : copyOf(entry));

export default definePackage('optimize-css-assets-webpack-plugin', {
  releases: [
    { version: '5.0.8', webpack: '4' },
    { version: '3.2.1', webpack: '<4' },
  ],
  keep: { 4: '>=4' },
  retired: 'Use css-minimizer-webpack-plugin.',
  replacement: [cssMinimizer],
});
