import {
  builtInName,
  crossing,
  type External,
  formsAt,
  formsOf,
  instancesIn,
  optionOf,
  stringOf,
  type Transform,
  type WholeConfig,
} from '#kit';

const MINIFIERS = ['uglifyjs-webpack-plugin', 'terser-webpack-plugin'];

const isMinifier = (plugin: External): boolean =>
  MINIFIERS.includes(plugin.package) || builtInName(plugin) === 'UglifyJsPlugin';

function minifiersOf(config: WholeConfig): External[] {
  const listed = formsAt(config.value, 'optimization.minimizer')
    .flatMap((list) => (list.kind === 'array' ? list.items.flatMap(({ value }) => formsOf(value)) : []))
    .filter((form) => form.kind === 'external');
  return [...listed.filter(isMinifier), ...instancesIn(config, isMinifier).map(({ value }) => value)];
}

export const newSourceMaps: Transform = {
  id: 'w4-new-source-maps',
  description: 'Tells of source maps that the minifier used to drop, and that are now written.',
  versions: 'webpack 4 → 5',
  // Before the minifiers are replaced.
  stage: 'syntax',
  applies: crossing(5),
  run(context) {
    // webpack 1's minifier kept them.
    for (const config of context.plan.from > 1 ? context.configs : []) {
      const writesMaps = formsAt(config.value, 'devtool').some((form) =>
        /^(?!.*eval).*source-map$/.test(stringOf(form) ?? ''),
      );
      for (const value of writesMaps
        ? minifiersOf(config).filter((each) => optionOf(each, 'sourceMap').length === 0)
        : []) {
        context.note(
          value,
          'Without `sourceMap`, this minifier dropped the maps that `devtool` asks for. They are now written, and show your sources: set `devtool: false` if they must not be published.',
        );
      }
    }
  },
};
