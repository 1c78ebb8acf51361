import {
  ALWAYS,
  applicationOf,
  asWritten,
  constantOf,
  type Context,
  copyOf,
  entriesOf,
  type External,
  formsAt,
  instancesIn,
  listedPlugins,
  mayBeOn,
  namesEnding,
  type NativeRewrite,
  type NewValue,
  objectsIn,
  type ObjectValue,
  stays,
  stringOf,
  withOptions,
} from '#kit';
import { isRange, rangesOverlap } from '#kit/project';

const [TERSER, CSS] = ['terser-webpack-plugin', 'css-minimizer-webpack-plugin'];

export const minify: NativeRewrite = {
  id: 'native-minify',
  description: "Replaces terser- and css-minimizer-webpack-plugin with webpack's own minimizer.",
  since: '5.110.0',
  run(context, attempt) {
    for (const { instance, config, list, item, isMinimizer, written } of [TERSER, CSS].flatMap((name) =>
      listedPlugins(context, name),
    )) {
      attempt(instance, instance.package, () => {
        if (!isMinimizer || item.value !== instance || asWritten(item.when) !== ALWAYS)
          stays('it is not always in `optimization.minimizer`');
        const hasDefault = list.items.some(({ value }) => stringOf(value) === '...');
        const isCss = instance.package === CSS;
        if (isCss && !formsAt(config, 'experiments.css').some((form) => constantOf(form) === true))
          stays('webpack minifies CSS only when built-in CSS is on');
        if (
          isCss &&
          !hasDefault &&
          !list.items.some(({ value }) => value.kind === 'external' && value.package === TERSER)
        )
          stays("webpack's own minimizer would minify the JavaScript too");
        if (!isCss) requireTerser(context, config);
        const options = isCss
          ? withOptions(instance.call?.args[0], (claims) => claims.take('parallel') && undefined)
          : terserOptions(instance);
        const others = list.items.filter((other) => other !== item && stringOf(other.value) !== '...');
        const found = context
          .writes('optimization.minimizer')
          .find((write) => write.config === config && write.entry.value === list);
        context.change(instance, `Replaced ${instance.package} with webpack's own minimizer.`, (edit) => {
          if (options)
            edit.set(
              found?.owner ?? config,
              found ? 'minimizeOptions.javascript' : 'optimization.minimizeOptions.javascript',
              options,
              { before: found?.entry },
            );
          for (const type of hasDefault || isCss ? [] : newlyMinified(context, config))
            edit.set(found?.owner ?? config, `${found ? '' : 'optimization.'}minimizeOptions.${type}`, false, {
              before: found?.entry,
            });
          if (others.length === 0 && found && !list.parts) edit.remove(found.entry);
          else if (hasDefault || isCss) edit.remove(written());
          else edit.replace(written(), '...');
          edit.releases(instance.package);
        });
        if (others.length > 0) context.again();
      });
    }
    // What is left when both plugins have gone.
    for (const { entry } of context.writes('optimization.minimizer')) {
      const { value } = entry;
      if (
        value.kind !== 'array' ||
        value.parts ||
        value.items.length !== 1 ||
        stringOf(value.items[0]?.value) !== '...'
      )
        continue;
      context.change(entry, "Removed `minimizer: ['...']`, which is the default.", (edit) => edit.remove(entry));
    }
  },
};

/** From this release on, and under `futureDefaults` before it, the default minimizer runs webpack's own minifier. */
const OWN_MINIFIER = '5.114.0';

function requireTerser({ plan }: Context, config: ObjectValue): void {
  const choice = plan.choice('webpack');
  const range = choice?.release
    ? (choice.range ?? `${choice.widest ?? '^'}${choice.version}`)
    : (plan.current('webpack')?.declaration?.range ?? '*');
  if (plan.reaches('webpack', OWN_MINIFIER) || !isRange(range) || rangesOverlap(range, `>=${OWN_MINIFIER}`))
    stays('from webpack 5.114 on, which package.json allows, another minifier than Terser would take its place');
  if (formsAt(config, 'experiments.futureDefaults').some(mayBeOn))
    stays('under `experiments.futureDefaults` another minifier than Terser would take its place');
}

/** The default minimizer also takes the pages and stylesheets that plugins emit, where no rule names their ending. */
function newlyMinified(context: Context, config: ObjectValue): string[] {
  const whole = context.configs.find(({ value }) => value === config);
  if (!whole) return [];
  const plugins = instancesIn(whole, (plugin) => plugin.package !== 'webpack');
  const mayEmit = (kind: RegExp): boolean =>
    plugins.some((plugin) => kind.test(plugin.value.package)) || formsAt(config, 'output.copy').length > 0;
  const hasCssMinimizer = listedPlugins(context, CSS).some((plugin) => plugin.config === config);
  const extractsOther = context
    .rulesOf(whole)
    .some((rule) => formsAt(rule.value, 'type').some((type) => /^css/.test(stringOf(type) ?? '')));
  const usesBuiltInCss = extractsOther || applicationOf(context, whole).files.some((file) => file.endsWith('.css'));
  return [
    ...(mayEmit(/html|copy|render/) ? ['html'] : []),
    ...(!hasCssMinimizer && (mayEmit(/css|copy/) || usesBuiltInCss) ? ['css'] : []),
  ].filter(
    (type) =>
      formsAt(config, `optimization.minimizeOptions.${type}`).length === 0 &&
      (formsAt(config, `experiments.${type}`).some(mayBeOn) ||
        !context.rulesOf(whole).some((rule) => namesEnding(rule, type))),
  );
}

function terserOptions(plugin: External): NewValue {
  return withOptions(plugin.call?.args[0], (claims) => {
    claims.take('parallel');
    const extracts = claims.take('extractComments');
    if (extracts && constantOf(extracts.value) !== true)
      stays('the built-in minimizer always moves licence comments to a file of their own');
    const options = claims.take('terserOptions') ?? claims.take('minimizerOptions');
    return options && objectsIn(options.value).some((object) => entriesOf(object).length > 0 || object.rest)
      ? copyOf(options)
      : undefined;
  });
}
