import type { Transform } from '../../src/migrate/transform.js';
import { miniCssOptions } from './css/extraction.js';
import { cssMinimizer } from './css/minimizer.js';
import { cssModules } from './css/modules.js';
import { autoprefixerBrowsers, postcssOptions } from './css/postcss.js';
import { lessOptions, stylusOptions } from './css/preprocessors.js';
import { rawStyles } from './css/raw-styles.js';
import { resolveUrlOptions, sassOptions } from './css/sass.js';
import { styleOptions } from './css/style-loader.js';
import { cssDeadOptions, cssRootUrl, cssUrlFilter } from './css/urls.js';
import { htmlLoaderOptions } from './html/loader.js';
import { htmlPlugin } from './html/plugin.js';
import { templateRequests } from './html/template-requests.js';
import { leftoverOptions } from './leftover-options.js';
import { eslintLoader } from './loaders/eslint.js';
import { inlineRequests } from './loaders/inline-requests.js';
import { cachePlugins, nullLoader, retiredTools, workerLoader } from './loaders/retired.js';
import { shimmingTransforms } from './loaders/shimming.js';
import { tsAwesome } from './loaders/typescript.js';
import { vuePlugin } from './loaders/vue.js';
import { minifiedAssets } from './minified-assets.js';
import { cleanPlugin } from './plugins/clean.js';
import { compressionOptions } from './plugins/compression.js';
import { nodeExternals } from './plugins/node-externals.js';
import { copyPlugin } from './plugins/copy.js';
import { forkTsOptions } from './plugins/fork-ts.js';
import { ignoredOptionTransforms } from './plugins/ignored-options.js';
import { manifestImport, mergeImport } from './plugins/named-exports.js';
import { purgecssOptions } from './plugins/purgecss.js';
import { reactDevCalls } from './plugins/react-dev-calls.js';
import { reactDevLeftovers, reactDevUtils } from './plugins/react-dev-utils.js';
import { supersededPlugins } from './plugins/superseded.js';
import { terserOptions } from './plugins/terser.js';
import { workboxOptions } from './plugins/workbox.js';

export const companionTransforms: Transform[] = [
  styleOptions,
  rawStyles,
  cssDeadOptions,
  cssModules,
  cssUrlFilter,
  cssRootUrl,
  sassOptions,
  resolveUrlOptions,
  lessOptions,
  stylusOptions,
  postcssOptions,
  autoprefixerBrowsers,
  miniCssOptions,
  cssMinimizer,
  htmlLoaderOptions,
  htmlPlugin,
  templateRequests,
  minifiedAssets,
  ...shimmingTransforms,
  inlineRequests,
  tsAwesome,
  vuePlugin,
  copyPlugin,
  cleanPlugin,
  terserOptions,
  manifestImport,
  mergeImport,
  compressionOptions,
  nodeExternals,
  forkTsOptions,
  reactDevUtils,
  reactDevCalls,
  reactDevLeftovers,
  purgecssOptions,
  ...ignoredOptionTransforms,
  workboxOptions,
  workerLoader,
  eslintLoader,
  cachePlugins,
  retiredTools,
  supersededPlugins,
  nullLoader,
  leftoverOptions,
];
