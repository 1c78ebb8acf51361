// Keys that webpack 5 renamed or dropped, where the value needs no work.
import {
  applyRows,
  constantOf,
  type Entry,
  formsOf,
  has,
  type KeyRow,
  objectsIn,
  reaching,
  textsIn,
  type Transform,
  writesOf,
} from '#kit';

const GONE = 'webpack 5 no longer has it.';
const SPLIT = ['optimization.splitChunks', 'optimization.splitChunks.cacheGroups.*'];
const STATS = ['stats', 'devServer.stats', 'devServer.devMiddleware.stats'];
const DEAD_IN_RESOLVE = ['concord', 'ignoreRootsErrors', 'enforceModuleExtension'];

const under = (owners: string[], keys: string[]): string[] =>
  owners.flatMap((owner) => keys.map((key) => `${owner}.${key}`));
const removed = (keys: string[], why = GONE): KeyRow[] => keys.map((key) => ({ key, remove: why }));
const isEmptyText = ({ value }: Entry): boolean => constantOf(value) === '';

/** `inRules` are rows for each rule, the others for each config. */
function table(id: string, description: string, rows: KeyRow[], inRules: KeyRow[] = []): Transform {
  return {
    id,
    description,
    versions: 'webpack 4 → 5',
    stage: 'current',
    applies: reaching(5),
    run(context) {
      applyRows(context, context.objects, rows);
      if (inRules.length === 0) return;
      const rules = context.rules.map(({ value }) => value);
      applyRows(context, rules, inRules, "a rule's");
    },
  };
}

export const keyTables: Transform[] = [
  table('w4-jsonp-function', 'Renames `output.jsonpFunction` and `chunkCallbackName` to `chunkLoadingGlobal`.', [
    { key: 'output.jsonpFunction', to: 'chunkLoadingGlobal' },
    { key: 'output.chunkCallbackName', to: 'chunkLoadingGlobal', if: (_, output) => !has(output, 'jsonpFunction') },
    {
      key: 'output.chunkCallbackName',
      remove: 'pages and workers now share `chunkLoadingGlobal`.',
      if: (_, output) => has(output, 'jsonpFunction'),
    },
  ]),
  table('w4-hot-update-function', 'Renames `output.hotUpdateFunction` to `hotUpdateGlobal`.', [
    { key: 'output.hotUpdateFunction', to: 'hotUpdateGlobal' },
  ]),
  table('w4-script-type', 'Renames `output.jsonpScriptType` to `scriptType`.', [
    { key: 'output.jsonpScriptType', to: 'scriptType' },
  ]),
  table(
    'w4-dead-keys',
    'Removes keys that webpack 5 has no use for.',
    [
      ...removed(['output.futureEmitAssets'], 'webpack 5 always emits that way.'),
      ...removed(['output.devtoolLineToLine', ...under(['resolve', 'resolveLoader'], DEAD_IN_RESOLVE)]),
      ...removed(under(SPLIT, ['automaticNameMaxLength'])),
    ],
    removed(under(['resolve'], DEAD_IN_RESOLVE)),
  ),
  table(
    'w4-module-extensions',
    'Removes `moduleExtensions`, once loaders have their full names.',
    removed(under(['resolve', 'resolveLoader'], ['moduleExtensions']), 'webpack 5 takes full names only.'),
  ),
  table('w4-serve', 'Reports the options of webpack-serve.', [
    {
      key: 'serve',
      manual: 'is for webpack-serve, and webpack 5 rejects it.',
      next: 'Move its settings to `devServer`, and start the server with `webpack serve`.',
    },
  ]),
  table('w4-hot-main-function', 'Reports a function as `output.hotUpdateMainFilename`.', [
    {
      key: 'output.hotUpdateMainFilename',
      if: ({ value }) => formsOf(value).some(({ kind }) => kind === 'function'),
      manual: 'cannot be a function in webpack 5.',
      next: "Write it as a template, such as '[runtime].[fullhash].hot-update.json'.",
    },
  ]),
  table('w4-empty-strings', 'Removes names that are empty strings.', [
    ...under(['output'], ['library', 'library.*', 'libraryExport', 'filename', 'chunkFilename']).map((key) => ({
      key,
      if: isEmptyText,
      remove: 'webpack 5 rejects an empty name.',
    })),
    {
      key: 'resolve.alias.*',
      if: ({ value }) => textsIn(value).includes(''),
      manual: 'is an alias for an empty string, which webpack 5 rejects.',
      next: 'Give it a path, or `false` for an empty module.',
    },
  ]),
  table('w4-split-prefix', "Renames a cache group's `automaticNamePrefix` to `idHint`.", [
    { key: 'optimization.splitChunks.cacheGroups.*.automaticNamePrefix', to: 'idHint' },
  ]),
  table(
    'w4-stats',
    'Renames `stats.maxModules`, `cached` and `runtime`.',
    STATS.flatMap((stats) => [
      { key: `${stats}.maxModules`, to: 'modulesSpace' },
      { key: `${stats}.cached`, to: 'cachedModules' },
      { key: `${stats}.runtime`, to: 'runtimeModules' },
    ]),
  ),
];

export const strictExceptions: Transform = {
  id: 'w4-strict-exceptions',
  description: 'Points out the deprecated `output.strictModuleExceptionHandling`.',
  versions: 'webpack 4 → 5',
  applies: reaching(5),
  run({ writes, note }) {
    for (const { entry } of writes('output.strictModuleExceptionHandling')) {
      note(
        entry,
        '`output.strictModuleExceptionHandling` is deprecated but still works. `strictModuleErrorHandling` is no exact substitute: it throws the first error again rather than run the module again.',
      );
    }
  },
};

export const cacheObject: Transform = {
  id: 'w4-cache',
  description: 'Replaces an object as `cache` by `true`.',
  versions: 'webpack 4 → 5',
  applies: reaching(5),
  run({ writes, change }) {
    for (const { entry } of writes('cache')) {
      const objects = objectsIn(entry.value);
      if (objects.length !== formsOf(entry.value).length || objects.length === 0) continue;
      if (objects.some((cache) => cache.rest || writesOf(cache, 'type').length > 0)) continue;
      change(entry, 'webpack 5 keeps its cache itself, and takes an object only as options.', (edit) =>
        edit.replace(entry, true),
      );
    }
  },
};
