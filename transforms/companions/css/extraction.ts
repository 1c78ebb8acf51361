import { code, copyOf } from '../../../src/edit/code.js';
import type { Context } from '../../../src/migrate/transform.js';
import { atLeast } from '../../../src/project/versions/semver.js';
import { entriesOf, stringOf } from '../../../src/values/entries.js';
import type { ObjectValue } from '../../../src/values/value.js';
import { applyRows } from '../../shared/key-rows.js';
import { knownOptions, PLUGIN_OPTIONS } from '../known-options.js';
import { companion, instancesOf, loaderOptions, passes, pluginOptions } from '../shared/options.js';
import { functionAt, neverRead, removed, takeMember, valueCode } from '../shared/rewrite.js';

const NAME = 'mini-css-extract-plugin';

export const miniCssOptions = companion(NAME, 1, {
  id: 'mini-css-options',
  description: "Removes mini-css-extract-plugin's old options, and turns `moduleFilename` into `filename`.",
  run(context) {
    const { plan } = context;
    const loaders = loaderOptions(context, NAME);
    const rows = [
      ...removed('hmr reloadAll', 'hot reloading is on wherever the dev server is hot.'),
      ...removed('modules', 'it now follows css-loader.'),
      ...neverRead(loaders, [...knownOptions(NAME), 'hmr', 'reloadAll', 'modules']),
    ];
    applyRows(context, loaders, rows, `${NAME}'s`);
    const plugins = pluginOptions(instancesOf(context, NAME));
    applyRows(
      context,
      plugins,
      neverRead(plugins, [...knownOptions(NAME, PLUGIN_OPTIONS), 'moduleFilename']),
      `${NAME}'s`,
    );
    for (const options of plugins) migrateFilename(context, options);

    // From 0.6 to 1.6, the loader added a missing slash.
    if (!passes(plan, NAME, 2) || !atLeast(plan.before(NAME) ?? '0', '0.6.0')) return;
    for (const entry of loaders.flatMap((options) => entriesOf(options, 'publicPath'))) {
      const text = stringOf(entry.value);
      if (!text || text === 'auto' || text.endsWith('/')) continue;
      const isLiteral = entry.value.origin?.node.type === 'StringLiteral';
      context.change(entry, "The loader's `publicPath` now needs its own trailing slash.", (edit) =>
        edit.replace(entry, isLiteral ? `${text}/` : code`${copyOf(entry)} + '/'`),
      );
    }
  },
});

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
