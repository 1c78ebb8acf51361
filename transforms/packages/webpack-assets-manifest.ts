import {
  code,
  type Context,
  definePackage,
  exportedByName,
  type External,
  instancesOf,
  mayBeOn,
  optionOf,
  setOptions,
  truthOf,
} from '#kit';
import { textOf } from '#kit/syntax';

const NAME = 'webpack-assets-manifest';

// The hook runs for each write of the file, so it leaves the plugin's own data alone.
const OLD_SHAPE = code`(assets) => ({
  ...assets,
  entrypoints: Object.fromEntries(
    Object.entries(assets.entrypoints).map(([name, entry]) => [name, entry.assets || entry]),
  ),
})`;

function keepEntrypoints(context: Context, plugin: External): void {
  const [entry] = optionOf(plugin, 'entrypoints').filter(({ value }) => mayBeOn(value));
  if (!entry || optionOf(plugin, 'transform').some(({ site }) => site && textOf(site).includes('.assets'))) return;
  const message = `${NAME} now puts each of its \`entrypoints\` one level down, under \`assets\``;
  const isPlain = ['transform', 'entrypointsKey'].every((key) => optionOf(plugin, key).length === 0);
  if (isPlain && truthOf(entry.value))
    context.change(entry, `${message}, so \`transform\` keeps the shape that the file's readers know.`, (edit) =>
      setOptions(edit, plugin, { transform: OLD_SHAPE }),
    );
  else context.manual(entry, `${message}.`, 'Change what reads the file: `main.js` there is now `main.assets.js`.');
}

export default definePackage(NAME, {
  releases: [{ version: '5.2.1', webpack: '^5.2', node: '10.13' }],
  knownThrough: 6,
  keep: { 5: '>=5' },
  rspack: { worksFrom: '5' },
  changes: [
    {
      in: 4,
      id: 'assets-manifest-defaults',
      description: 'Keeps the name of the manifest and the shape of its `entrypoints`.',
      applies: (plan) => plan.has(NAME) && plan.passes(NAME, 4),
      defaults: [{ key: 'output', old: 'manifest.json', why: 'the file would now be called `assets-manifest.json`' }],
      run(context) {
        for (const plugin of instancesOf(context, NAME)) keepEntrypoints(context, plugin);
      },
    },
    exportedByName(NAME, 6, 'assets-manifest-import', 'WebpackAssetsManifest'),
  ],
});
