// What Next.js 16 hands to `webpack()`, cut down to one part of each kind. Unlike the skeleton of other hosts it hides
// nothing, so a search such as `rules.find((rule) => rule.test?.test?.('.svg'))` has an answer.
import { booleanOf, either } from '../../../values/choice.js';
import { formsAt, write } from '../../../values/entries.js';
import { type Guard, not } from '../../../values/guard.js';
import { fromPlain } from '../../../values/plain.js';
import { itemOf, type ObjectValue, primitive, UNDEFINED, type Value } from '../../../values/value.js';
import type { Machine } from '../../machine.js';
import { hostWebpack } from '../interfaces.js';
import { hostValue } from '../skeleton.js';

/** Next.js calls the hook for each build that these tell apart. `edge` matters on the server only. */
export interface Builds {
  browser: Guard;
  edge: Guard;
  dev: Guard;
}

export const NEXT_EXTENSIONS = ['.js', '.mjs', '.tsx', '.ts', '.jsx', '.json', '.wasm'];
export const NEXT_IMAGES = /\.(png|jpg|jpeg|gif|webp|avif|ico|bmp|svg)$/i;

const compiler = (): object => ({ loader: 'next-swc-loader', options: {} });

const styleRule = (test: RegExp, mode: string, ...more: string[]): object => ({
  test,
  sideEffects: true,
  use: ['mini-css-extract-plugin', 'css-loader', 'postcss-loader', ...more].map((name) => ({
    loader: `/node_modules/next/dist/build/webpack/loaders/${name}/src/index.js`,
    options: name === 'css-loader' ? { importLoaders: 1, modules: { mode, getLocalIdent: true } } : {},
  })),
});

const rules = (): object[] => [
  { issuerLayer: { not: ['middleware'] }, resolve: { alias: {} } },
  { test: [/^server-only$/], loader: 'next-invalid-import-error-loader', options: {} },
  { test: /\.m?js/, resolve: { fullySpecified: false } },
  {
    oneOf: [
      { test: { or: [/\.(tsx|ts|js|cjs|mjs|jsx)$/] }, include: [], exclude: [], use: compiler() },
      { test: /\.(tsx|ts|js|cjs|mjs|jsx)$/, include: [], exclude: [], use: [compiler()] },
      styleRule(/\.module\.css$/, 'pure'),
      styleRule(/\.module\.(scss|sass)$/, 'pure', 'resolve-url-loader', 'sass-loader'),
      styleRule(/(?<!\.module)\.css$/, 'global'),
      styleRule(/(?<!\.module)\.(scss|sass)$/, 'global', 'resolve-url-loader', 'sass-loader'),
      { issuer: /\.(css|scss|sass)$/, exclude: [/\.(js|mjs|jsx|ts|tsx)$/], type: 'asset/resource' },
    ],
  },
  {
    test: NEXT_IMAGES,
    loader: 'next-image-loader',
    issuer: { not: /\.(css|scss|sass)$/ },
    dependency: { not: ['url'] },
    resourceQuery: { not: [/__next_metadata__/] },
    options: {},
  },
];

export function nextConfig(m: Machine, { browser, edge, dev }: Builds): ObjectValue {
  const config = fromPlain({
    context: m.options.root,
    externals: [],
    plugins: [],
    module: { rules: rules(), parser: { javascript: {} }, generator: { asset: {} } },
    resolve: {
      alias: {},
      fallback: {},
      extensions: NEXT_EXTENSIONS,
      modules: ['node_modules'],
      mainFields: ['module', 'main'],
      conditionNames: ['...'],
      plugins: [],
    },
    resolveLoader: { alias: {}, modules: ['node_modules'], plugins: [] },
    optimization: { minimizer: [], splitChunks: { cacheGroups: {} } },
    output: { environment: {} },
    experiments: { layers: true },
    watchOptions: { aggregateTimeout: 5 },
    snapshot: { managedPaths: [] },
    cache: { type: 'filesystem' },
  }) as ObjectValue;
  for (const path of ['externals', 'plugins', 'resolve.plugins', 'optimization.minimizer'])
    for (const list of formsAt(config, path))
      if (list.kind === 'array') list.items.push(itemOf(hostValue('Next.js', `config.${path}[]`)));
  for (const path of ['entry', 'devtool', 'target', 'output.path', 'output.publicPath', 'output.filename']) {
    const [first = '', second] = path.split('.');
    const owner = second ? (m.member(config, first) as ObjectValue) : config;
    write(owner, second ?? first, hostValue('Next.js', `config.${path}`));
  }
  write(config, 'mode', modeOf(dev));
  write(
    config,
    'name',
    either(browser, primitive('client'), either(edge, primitive('edge-server'), primitive('server'))),
  );
  return config;
}

export const modeOf = (dev: Guard): Value => either(dev, primitive('development'), primitive('production'));

export const nextOptions = (m: Machine, { browser, edge, dev }: Builds, settings: Value, folder: string): Value =>
  m.object(undefined, {
    dir: primitive(folder),
    dev: booleanOf(dev),
    isServer: booleanOf(not(browser)),
    nextRuntime: either(browser, UNDEFINED, either(edge, primitive('edge'), primitive('nodejs'))),
    buildId: hostValue('Next.js', 'buildId'),
    totalPages: hostValue('Next.js', 'totalPages'),
    config: settings,
    defaultLoaders: fromPlain({ babel: compiler() }),
    webpack: hostWebpack(),
  });
