import { crossing, definePackage, instancesOf, optionOf, setOptions, type Transform } from '#kit';

const NAME = 'speed-measure-webpack-plugin';
const EXTRACT = 'mini-css-extract-plugin';

const keepExtracting: Transform = {
  id: 'speed-measure',
  description: `Keeps ${EXTRACT} out of the measuring, behind which its loader does not find it.`,
  versions: 'webpack 4 → 5',
  // extract-text-webpack-plugin has been replaced by then.
  stage: 'beyond',
  applies: (plan) => crossing(5)(plan) && !plan.target,
  run(context) {
    if (instancesOf(context, EXTRACT).length === 0) return;
    for (const plugin of instancesOf(context, NAME)) {
      if (optionOf(plugin, 'excludedPlugins').length > 0) continue;
      context.change(
        plugin,
        `The loader of ${EXTRACT} no longer finds its plugin once ${NAME} has wrapped that.`,
        (edit) => setOptions(edit, plugin, { excludedPlugins: ['MiniCssExtractPlugin'] }),
      );
    }
  },
};

export default definePackage(NAME, {
  // 1.6 brought `excludedPlugins`.
  releases: [{ version: '1.6.0', webpack: '>=4', node: '6' }],
  keep: { 5: '>=1.6' },
  rspack: { unsupported: 'Remove it.' },
  replacement: [keepExtracting],
});
