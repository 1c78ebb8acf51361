import {
  ALWAYS,
  asWritten,
  constantOf,
  copyOf,
  entriesOf,
  type External,
  formsAt,
  listedPlugins,
  type NativeRewrite,
  type NewValue,
  objectsIn,
  stays,
  stringOf,
  withOptions,
} from '#kit';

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
