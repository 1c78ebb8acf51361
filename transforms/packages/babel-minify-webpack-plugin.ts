import { definePackage, formsAt, reaching, retiredToKey, stays, type Transform, withOptions } from '#kit';

/** The second is its earlier name. */
const NAMES = ['babel-minify-webpack-plugin', 'babili-webpack-plugin'] as const;
const retired = 'Use terser-webpack-plugin, or `optimization.minimize`.';

const replacement: Transform = {
  id: 'babel-minify',
  description: "Replaces the plugin with webpack's own minimizer, unless it has options that decide the output.",
  versions: 'webpack 4 → 5',
  packages: [...NAMES],
  applies: reaching(5),
  run: retiredToKey({
    plugins: [...NAMES],
    key: 'optimization.minimize',
    translate({ call }, _context, configs) {
      const [forBabel, own] = call?.args ?? [];
      withOptions(forBabel, () => undefined);
      withOptions(own, (claims) => claims.take('sourceMap'));
      // A list of minimizers takes the place of webpack's own.
      return configs.some(({ value }) => formsAt(value, 'optimization.minimizer').length > 0)
        ? stays('the config lists its minimizers')
        : true;
    },
  }),
};

export default [definePackage(NAMES[0], { retired, replacement: [replacement] }), definePackage(NAMES[1], { retired })];
