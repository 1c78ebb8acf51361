import { definePackage, type NativeRewrite, pluginToKey, withOptions } from '#kit';

const OTHERS = ['webpackbar', 'simple-progress-webpack-plugin'];

const progress: NativeRewrite = {
  id: 'native-progress',
  description: 'Replaces progress-bar plugins with `infrastructureLogging.progress`.',
  since: '5.109.0',
  packages: OTHERS,
  run: pluginToKey({
    plugins: ['progress-bar-webpack-plugin', ...OTHERS],
    key: 'infrastructureLogging.progress',
    translate: (plugin) =>
      withOptions(plugin.call?.args[0], (claims) => {
        for (const cosmetic of ['format', 'width', 'complete', 'incomplete', 'clear', 'summary', 'color', 'name'])
          claims.take(cosmetic);
        return 'auto';
      }),
  }),
};

export default definePackage('progress-bar-webpack-plugin', {
  releases: [{ version: '2.1.0', webpack: '>=4' }],
  keep: { 5: '>=2.1' },
  rspack: { unsupported: 'Use `rspack.ProgressPlugin`.' },
  native: [progress],
});
