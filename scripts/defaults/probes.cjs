// Each subject's old release, the range of its new one, and how to get its resolved options out of either.

const MODES = ['production', 'development'];
const TARGETS = ['web', 'node'];

const resolvedBy = (bundler) => MODES.flatMap((mode) => TARGETS.map((target) => bundler({ mode, target }).options));

const pluginIn = (exported) =>
  typeof exported === 'function' ? exported : Object.values(exported).find((each) => /^class /.test(String(each)));

/** A plugin that keeps its options on the instance, once it has been applied. */
const plugin = (old, fresh, variants = [{}]) => ({
  old,
  fresh,
  probe: (load, name) =>
    variants.map((options) => {
      const instance = new (pluginIn(load(name)))(options);
      load('webpack')({ mode: 'production', plugins: [instance] });
      return instance.options ?? instance.opts;
    }),
});

async function devServer(load, name, isOld) {
  const compiler = load('webpack')({ mode: 'development' });
  if (!isOld) {
    const server = new (load(name))({}, compiler);
    await server.normalizeOptions();
    return [server.options];
  }
  // The command line had defaults of its own, such as the host.
  const flags = Object.entries(load(`${name}/bin/options`)).map(([key, flag]) => [key, flag.default]);
  const options = load(`${name}/lib/utils/createConfig`)({}, Object.fromEntries(flags), { port: 8080 });
  load(`${name}/lib/utils/normalizeOptions`)(compiler, options);
  return [options];
}

const cssLoader = (load, name) =>
  [{}, { modules: true }].map((options) =>
    load(`${name}/dist/utils`).normalizeOptions(options, {
      resourcePath: '/a.css',
      rootContext: process.cwd(),
      sourceMap: false,
      _module: {},
      _compilation: { outputOptions: {} },
      _compiler: { options: {} },
    }),
  );

const workbox = (load, name, isOld) => [
  isOld
    ? new (load(name).GenerateSW)().config
    : load('workbox-build/build/lib/validate-options').validateWebpackGenerateSWOptions({}),
];

module.exports = {
  webpack: { old: '4.47.0', fresh: '5', probe: (load) => resolvedBy(load('webpack')) },
  // Both of its sides are among the new packages.
  '@rspack/core': { fresh: '2', probe: (load, name, isOld) => resolvedBy(isOld ? load('webpack') : load(name).rspack) },
  'webpack-dev-server': { old: '3.11.3', fresh: '5', probe: devServer },
  'assets-webpack-plugin': plugin('5.1.2', '7'),
  'compression-webpack-plugin': plugin('4.0.1', '12', [{}, { algorithm: 'brotliCompress' }]),
  'css-loader': { old: '4.3.0', fresh: '7', probe: cssLoader },
  'html-webpack-plugin': plugin('3.2.0', '5'),
  'mini-css-extract-plugin': plugin('0.9.0', '2'),
  'terser-webpack-plugin': plugin('1.4.6', '5'),
  'webpack-assets-manifest': plugin('3.1.1', '5'),
  'webpack-bundle-analyzer': plugin('3.9.0', '4'),
  'webpack-manifest-plugin': plugin('2.2.0', '6'),
  'webpack-subresource-integrity': plugin('1.4.1', '5'),
  'workbox-webpack-plugin': { old: '4.3.1', fresh: '7', probe: workbox },
};
