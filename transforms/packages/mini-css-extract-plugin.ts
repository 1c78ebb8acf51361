import {
  applyRows,
  atLeast,
  code,
  type Context,
  copyOf,
  definePackage,
  entriesOf,
  instancesOf,
  knownOptions,
  neverRead,
  type ObjectValue,
  optionsOf,
  type PackageChange,
  removed,
  stringOf,
  valueCode,
} from '#kit';
import { functionAt, takeMember } from '#kit/syntax';

const NAME = 'mini-css-extract-plugin';

const miniCssOptions: PackageChange = {
  in: 1,
  id: 'mini-css-options',
  description: "Removes mini-css-extract-plugin's old options, and turns `moduleFilename` into `filename`.",
  run(context) {
    const { plan } = context;
    const loaders = optionsOf(context.uses(NAME));
    const rows = [
      ...removed('hmr reloadAll', 'hot reloading is on wherever the dev server is hot.'),
      ...removed('modules', 'it now follows css-loader.'),
      ...neverRead(loaders, [...knownOptions(context, NAME), 'hmr', 'reloadAll', 'modules']),
    ];
    applyRows(context, loaders, rows, `${NAME}'s`);
    const plugins = optionsOf(instancesOf(context, NAME));
    applyRows(
      context,
      plugins,
      neverRead(plugins, [...knownOptions(context, NAME, 'plugin'), 'moduleFilename']),
      `${NAME}'s`,
    );
    for (const options of plugins) migrateFilename(context, options);

    // From 0.6 to 1.6, the loader added a missing slash.
    if (!plan.passes(NAME, 2) || !atLeast(plan.before(NAME) ?? '0', '0.6.0')) return;
    for (const entry of loaders.flatMap((options) => entriesOf(options, 'publicPath'))) {
      const text = stringOf(entry.value);
      if (!text || text === 'auto' || text.endsWith('/')) continue;
      const isLiteral = entry.value.origin?.node.type === 'StringLiteral';
      context.change(entry, "The loader's `publicPath` now needs its own trailing slash.", (edit) =>
        edit.replace(entry, isLiteral ? `${text}/` : code`${copyOf(entry)} + '/'`),
      );
    }
  },
};

function migrateFilename(context: Context, options: ObjectValue): void {
  for (const entry of entriesOf(options, 'moduleFilename')) {
    context.change(entry, '`moduleFilename` is now `filename`, whose function gets `{ chunk }`.', (edit) => {
      for (const unused of entriesOf(options, 'filename')) edit.remove(unused);
      const inline = functionAt(entry);
      if (!inline) return edit.replaceEntry(entry, { filename: code`({ chunk }) => ${valueCode(entry)}(chunk)` });
      edit.rename(entry, 'filename');
      takeMember(edit, inline, 'chunk');
    });
  }
}

export default definePackage('mini-css-extract-plugin', {
  releases: [
    { version: '2.10.2', webpack: '5', node: '12.13' },
    { version: '1.6.2', webpack: '5', node: '10.13' },
    { version: '0.9.0', webpack: '4', node: '6.9' },
  ],
  options: [
    { of: 'loader', since: 2, keys: 'publicPath emit esModule layer defaultExport' },
    {
      of: 'plugin',
      since: 1,
      keys: 'filename chunkFilename experimentalUseImportModule ignoreOrder insert attributes linkType runtime',
    },
  ],
  rspack: { builtIn: true },
  changes: [miniCssOptions],
});
