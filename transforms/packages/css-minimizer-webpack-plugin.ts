import { definePackage, instancesOf, passing, removed } from '#kit';

const NAME = 'css-minimizer-webpack-plugin';

export default definePackage('css-minimizer-webpack-plugin', {
  releases: [
    { version: '8.0.0', webpack: '5', node: '20.9' },
    { version: '7.0.2', webpack: '5', node: '18.12' },
    { version: '5.0.1', webpack: '5', node: '14.15' },
    { version: '3.4.1', webpack: '5', node: '12.13' },
    { version: '1.3.0', webpack: '>=4', node: '10.13' },
  ],
  options: [{ of: 'plugin', since: 2, keys: 'test include exclude minimizerOptions parallel warningsFilter minify' }],
  rspack: { worksFrom: '3' },
  changes: [
    {
      in: 2,
      id: 'css-minimizer-options',
      description: "Removes css-minimizer-webpack-plugin's `cache` and `sourceMap`.",
      applies: passing(NAME, 2),
      options: removed('cache cacheKeys sourceMap', "it now follows webpack's `cache` and `devtool`."),
    },
    {
      in: 5,
      id: 'css-minimizer-preset',
      description: "Says when the project's cssnano preset is older than the cssnano that will run it.",
      applies: (plan) => passing(NAME, 5)(plan) || passing(NAME, 7)(plan),
      run(context) {
        const { plan } = context;
        const cssnano = plan.reaches(NAME, 7) ? 7 : 6;
        const behind = ['cssnano-preset-default', 'cssnano-preset-advanced'].filter(
          (name) => plan.has(name) && !plan.reaches(name, cssnano),
        );
        for (const name of behind)
          context.note(
            instancesOf(context, NAME)[0],
            `${NAME} now brings cssnano ${cssnano}, and \`${name}\` is older. Move it to ${cssnano} too.`,
          );
      },
    },
  ],
});
