import {
  configsWith,
  definePackage,
  formsAt,
  listedPlugins,
  type MigrationEditor,
  type ObjectValue,
  type Origin,
  ownFilename,
  partWith,
  reaching,
  removeUse,
  type Transform,
} from '#kit';

const HARD_SOURCE = 'hard-source-webpack-plugin';

const cachePlugins: Transform = {
  id: 'cache-plugins',
  description: "Replaces hard-source-webpack-plugin and cache-loader with webpack's own file system cache.",
  versions: 'webpack 4 → 5',
  conditions: 'minor',
  packages: ['cache-loader'],
  applies: reaching(5),
  run(context) {
    const useCache = (edit: MigrationEditor, config: ObjectValue, at: Origin | undefined): void => {
      const cache = { type: 'filesystem', buildDependencies: { config: [ownFilename(edit)] } };
      if (!formsAt(config, 'cache').some(({ kind }) => kind === 'object'))
        edit.set(partWith(config, at), 'cache', cache);
    };
    for (const { instance, config, written } of listedPlugins(context, HARD_SOURCE)) {
      context.change(
        instance,
        `${HARD_SOURCE} crashes on webpack 5, which has a file system cache of its own.`,
        (edit) => {
          edit.remove(written());
          useCache(edit, config, written());
          edit.releases(HARD_SOURCE);
        },
      );
    }
    for (const item of context.uses('cache-loader')) {
      const configs = configsWith(context, item.rule);
      if (configs.some(({ host }) => host)) continue;
      context.change(
        item.entry,
        'cache-loader does not install beside webpack 5, which has a file system cache of its own.',
        (edit) => {
          removeUse(edit, item);
          for (const { value } of configs) useCache(edit, value, item.rule.value.origin);
          edit.releases('cache-loader');
        },
      );
    }
  },
};

export default definePackage('hard-source-webpack-plugin', {
  retired: "Use `cache: { type: 'filesystem' }`.",
  replacement: [cachePlugins],
});
