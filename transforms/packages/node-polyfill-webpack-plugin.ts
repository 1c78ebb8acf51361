import {
  definePackage,
  has,
  instancesOf,
  optionOf,
  optionsOf,
  type PackageChange,
  passing,
  renamed,
  setOptions,
  stringsOf,
} from '#kit';

const NAME = 'node-polyfill-webpack-plugin';
const NO_LONGER_DEFAULT = ['console', 'domain', 'process', 'punycode'];

const polyfills: PackageChange = {
  in: 4,
  id: 'node-polyfill-aliases',
  description: 'Keeps `process` and the other polyfills that are no longer added by default.',
  applies: passing(NAME, 4),
  options: renamed({ includeAliases: 'onlyAliases' }),
  run(context) {
    for (const plugin of instancesOf(context, NAME)) {
      const all = optionsOf(plugin);
      if (
        all.some((options) => ['includeAliases', 'onlyAliases', 'additionalAliases'].some((key) => has(options, key)))
      )
        continue;
      const excluded = optionOf(plugin, 'excludeAliases').map(({ value }) => stringsOf(value));
      const kept = NO_LONGER_DEFAULT.filter((name) => !excluded.flat().includes(name));
      const message = `${NAME} no longer adds \`process\` and a few others unasked.`;
      if (excluded.includes(undefined) || all.some(({ rest }) => rest))
        context.manual(plugin, message, 'List those that the project needs in `additionalAliases`.');
      else if (kept.length > 0)
        context.change(plugin, message, (edit) => setOptions(edit, plugin, { additionalAliases: kept }));
    }
  },
};

export default definePackage('node-polyfill-webpack-plugin', {
  releases: [{ version: '4.1.0', webpack: '5', node: '14' }],
  keep: { 5: '*' },
  rspack: { worksFrom: '4' },
  changes: [polyfills],
});
