import {
  applicationOf,
  definePackage,
  formsAt,
  has,
  instancesOf,
  nameExport,
  type NativeRewrite,
  optionsOf,
  type PackageChange,
  pluginToKey,
  setOptions,
  stays,
} from '#kit';

const MANIFEST = 'webpack-manifest-plugin';

const manifestImport: PackageChange = {
  in: 3,
  id: 'manifest-import',
  defaults: [
    {
      key: 'removeKeyHash',
      old: false,
      why: "a run of hexadecimal digits in a file's name would now be cut out of its key",
      if: (_, context) => applicationOf(context).imports.some(({ target }) => /[a-f\d]{16}[^/]*$/i.test(target)),
    },
  ],
  description: 'Imports `WebpackManifestPlugin` by name, and keeps `auto` out of the paths that it writes.',
  run(context) {
    const { plan, configs } = context;
    nameExport(context, instancesOf(context, MANIFEST, ''), 'WebpackManifestPlugin');
    const isAuto = configs.some(({ value }) => formsAt(value, 'output.publicPath').length === 0);
    if (!isAuto || plan.from >= 5 || plan.to < 5 || plan.reaches(MANIFEST, 6) || !plan.passes(MANIFEST, 3)) return;
    for (const instance of instancesOf(context, MANIFEST)) {
      if (optionsOf(instance).some((options) => has(options, 'publicPath'))) continue;
      context.change(
        instance,
        "Set `publicPath: ''`: this release would start each path with webpack 5's `auto`.",
        (edit) => setOptions(edit, instance, { publicPath: '' }),
      );
    }
  },
};

const manifest: NativeRewrite = {
  id: 'native-manifest',
  description: "Says why webpack-manifest-plugin stays: webpack's own ManifestPlugin writes other JSON.",
  since: '5.103.0',
  run: pluginToKey({
    plugins: ['webpack-manifest-plugin'],
    key: 'plugins.manifest',
    translate: () =>
      stays(
        '`webpack.ManifestPlugin` writes other JSON (`entrypoints` and `assets`), so whatever reads the file would have to change',
      ),
  }),
};

export default definePackage('webpack-manifest-plugin', {
  releases: [
    { version: '6.0.1', webpack: '^5.75', node: '20.19' },
    { version: '5.0.1', webpack: '^5.75', node: '14' },
    { version: '4.1.1', webpack: '^5.47', node: '12.22' },
    { version: '2.2.0', webpack: '<5', node: '6.11.5' },
  ],
  keep: { 3: '>=1.2', 4: '>=2' },
  rspack: { worksFrom: '6', twin: { name: 'rspack-manifest-plugin', if: (plan) => !plan.reaches(MANIFEST, 6) } },
  changes: [manifestImport],
  native: [manifest],
});
