import {
  applyRows,
  definePackage,
  entriesOf,
  formsOf,
  ifSet,
  instancesOf,
  type KeyRow,
  optionOf,
  optionsOf,
  type PackageChange,
  removed,
  renamed,
  rewriteText,
  stringsOf,
  textsIn,
  truthOf,
  writesSourceMaps,
} from '#kit';

const NAME = 'compression-webpack-plugin';
const ZLIB_KEYS = ['level', 'flush', 'chunkSize', 'windowBits', 'memLevel', 'strategy', 'dictionary'];

const ROWS: KeyRow[] = [
  ...removed('cache', "it now follows webpack's `cache`."),
  ...removed('verbose verbose_more', 'it no longer has this option.'),
  ...renamed({ asset: 'filename', regExp: 'test' }),
  ...renamed(Object.fromEntries(ZLIB_KEYS.map((key) => [key, `compressionOptions.${key}`]))),
];

/** `[path]` was the whole file name, and `[ext]` had no dot. */
const modernised = (text: string): string =>
  text
    .replace(/\[path\](?!\[(base|name)\])/g, '[path][base]')
    .replaceAll('[dir]', '[path]')
    .replaceAll('.[ext]', '[ext]');

const compressionOptions: PackageChange = {
  in: 7,
  id: 'compression-options',
  description: "Translates compression-webpack-plugin's `asset`, its placeholders and zlib's options.",
  run(context) {
    const all = optionsOf(instancesOf(context, NAME));
    applyRows(context, all, ROWS, `${NAME}'s`);
    for (const entry of all.flatMap((options) => [...entriesOf(options, 'asset'), ...entriesOf(options, 'filename')])) {
      if (stringsOf(entry.value)?.some((text) => modernised(text) !== text))
        context.change(entry, '`[path]` is now only the folder, so the file name needs `[base]`.', (edit) =>
          rewriteText(edit, entry, modernised),
        );
      else if (context.plan.passes(NAME, 6) && formsOf(entry.value).some(({ kind }) => kind === 'function'))
        context.manual(
          entry,
          `This function of ${NAME} now gets only \`{ filename }\`.`,
          'Build the name from that, or return a template such as `[path][base].gz`.',
        );
    }
  },
};

const compressionDefaults: PackageChange = {
  in: 9,
  id: 'compression-defaults',
  description: 'Keeps the ending `.gz` for Brotli, and the source maps of files that are deleted once compressed.',
  applies: (plan) => plan.reaches(NAME, 7),
  defaults: [
    {
      key: 'filename',
      old: '[path][base].gz',
      why: 'files compressed with Brotli would now end in `.br`',
      if: (plugin) =>
        optionOf(plugin, 'asset').length === 0 &&
        optionOf(plugin, 'algorithm').some(({ value }) => textsIn(value).includes('brotliCompress')),
    },
  ],
  run(context) {
    // webpack 4 did not know which map belongs to which file.
    if (context.plan.from === 5 || !context.configs.some((config) => writesSourceMaps(context, config))) return;
    for (const entry of optionOf(instancesOf(context, NAME), 'deleteOriginalAssets')) {
      if (truthOf(entry.value) === false || textsIn(entry.value).length > 0) continue;
      context.change(entry, "`deleteOriginalAssets` would now delete a file's source map along with it.", (edit) =>
        edit.replace(entry, ifSet(entry, 'keep-source-map', false)),
      );
    }
  },
};

export default definePackage('compression-webpack-plugin', {
  releases: [
    { version: '12.0.0', webpack: '^5.1', node: '20.9' },
    { version: '11.1.0', webpack: '^5.1', node: '18.12' },
    { version: '10.0.0', webpack: '^5.1', node: '14.15' },
    { version: '9.2.0', webpack: '^5.1', node: '12.13' },
    { version: '7.1.2', webpack: '^5.1', node: '10.13' },
    { version: '1.1.12', webpack: '<5' },
  ],
  keep: { 4: '>=1.1.8' },
  options: [
    {
      of: 'plugin',
      since: 7,
      keys: 'test include exclude algorithm compressionOptions threshold minRatio deleteOriginalAssets filename',
    },
  ],
  rspack: { worksFrom: '11' },
  changes: [compressionOptions, compressionDefaults],
});
