import {
  calleeOf,
  copyOf,
  definePackage,
  entriesOf,
  insertUse,
  instancesOf,
  listedPlugins,
  mayBeOn,
  optionOf,
  optionsOf,
  reaching,
  renameLoader,
  type Transform,
} from '#kit';

const OLD = 'awesome-typescript-loader';
const PATHS = 'tsconfig-paths-webpack-plugin';
const RENAMED: Record<string, string> = { configFileName: 'configFile', tsconfig: 'configFile' };
const DROPPED =
  /^(useBabel|babelCore|useCache|cacheDirectory|usePrecompiledFiles|forceIsolatedModules|errorsAsWarnings|debug|forkChecker|useWebpackText)$/;
const SAME =
  /^(silent|compiler|instance|transpileOnly|ignoreDiagnostics|reportFiles|getCustomTransformers|compilerOptions|babelOptions)$/;

const tsAwesome: Transform = {
  id: 'ts-awesome',
  description: 'Replaces awesome-typescript-loader and its plugins with ts-loader.',
  versions: 'webpack 4 → 5',
  applies: reaching(5),
  run(context) {
    for (const item of context.uses(OLD)) {
      context.change(item.entry, `${OLD} does not go with webpack 5; ts-loader takes its place.`, (edit) => {
        renameLoader(edit, item, 'ts-loader');
        for (const options of optionsOf(item)) {
          for (const entry of entriesOf(options)) {
            if (Object.hasOwn(RENAMED, entry.key)) edit.rename(entry, RENAMED[entry.key] as string);
            else if (DROPPED.test(entry.key) || entry.key === 'babelOptions') edit.remove(entry);
            // The old loader took TypeScript's own options beside its own.
            else if (!SAME.test(entry.key)) edit.move(entry, options, ['compilerOptions', entry.key]);
          }
        }
        if (optionOf(item, 'useBabel').some(({ value }) => mayBeOn(value))) {
          const [settings] = optionOf(item, 'babelOptions');
          insertUse(edit, item, 'before', {
            value: settings ? { loader: 'babel-loader', options: copyOf(settings) } : 'babel-loader',
          });
          edit.needs('babel-loader');
        }
        edit.needs('ts-loader');
        edit.releases(OLD);
      });
    }
    for (const plugin of listedPlugins(context, OLD, /^(Fork)?CheckerPlugin$/))
      context.change(plugin.instance, 'Removed the checker plugin: ts-loader reports type errors itself.', (edit) =>
        edit.remove(plugin.written()),
      );
    for (const instance of instancesOf(context, OLD, 'TsConfigPathsPlugin')) {
      context.change(instance, `\`TsConfigPathsPlugin\` now comes from ${PATHS}.`, (edit) => {
        edit.replace(calleeOf(instance), edit.importOf(PATHS, { name: 'TsconfigPathsPlugin' }));
        for (const entry of optionsOf(instance).flatMap((options) => entriesOf(options))) {
          if (Object.hasOwn(RENAMED, entry.key)) edit.rename(entry, 'configFile');
          else if (entry.key === 'compiler') edit.remove(entry);
        }
        edit.needs(PATHS);
      });
    }
  },
};

export default definePackage('awesome-typescript-loader', {
  retired: 'Use ts-loader.',
  replacement: [tsAwesome],
});
