import type { Listed } from '#kit';
import * as packages from './packages/index.js';
import { applicationTransforms } from './project/application/index.js';
import { dependencies } from './project/dependencies/dependencies.js';
import { renamedPackages } from './project/dependencies/renamed-packages.js';
import { hostTransforms } from './project/hosts/index.js';
import { inlineRequests } from './project/tools/inline-requests.js';
import { installedOptions } from './project/tools/installed-options.js';
import { supersededPlugins } from './project/tools/superseded.js';
import { leftoverOptions } from './project/tools/unknown-options.js';
import { retiredTools } from './project/tools/unmaintained.js';
import { unseenOptions } from './project/tools/unseen-options.js';
import { nativeTarget } from './targets/native/index.js';
import rspack from './targets/rspack/index.js';
import rspackPackages from './targets/rspack/releases.js';
import turbopack from './targets/turbopack/index.js';
import { assetTransforms } from './webpack/assets/index.js';
import { changedLookups } from './webpack/check/changed-lookups.js';
import { leftovers } from './webpack/check/leftovers.js';
import { ruleTransforms } from './webpack/rules/index.js';
import { webpack2Transforms } from './webpack/v2/index.js';
import { webpack4Transforms } from './webpack/v4/index.js';
import { webpack5Transforms } from './webpack/v5/index.js';
import { minifiedAssets } from './webpack/v5/minified-assets.js';

const allPackages = [...Object.values(packages).flat(), ...rspackPackages].sort((a, b) => (a.name < b.name ? -1 : 1));

/**
 * Stages come first, whatever the order here. Within one, the earlier of two changes that overlap is made first and
 * the other waits for a round, and new keys are written in this order.
 */
export const order: Listed[] = [
  ...ruleTransforms,
  ...assetTransforms,
  // `mode` reads the plugins that those of webpack 2 remove.
  ...webpack4Transforms,
  ...webpack2Transforms,
  ...webpack5Transforms,

  // A package needs a place of its own only where its changes meet others in one rule or one object.
  packages.webpackDevServer,
  packages.styleLoader,
  packages.cssLoader,
  packages.sassLoader,
  packages.resolveUrlLoader,
  packages.lessLoader,
  packages.stylusLoader,
  packages.postcssLoader,
  packages.autoprefixer,
  packages.miniCssExtractPlugin,
  packages.optimizeCssAssetsWebpackPlugin,
  packages.htmlLoader,
  packages.htmlWebpackPlugin,
  minifiedAssets,
  ...packages.shimmingLoaders,
  inlineRequests,
  packages.awesomeTypescriptLoader,
  packages.vueLoader,
  packages.copyWebpackPlugin,
  packages.cleanWebpackPlugin,
  packages.terserWebpackPlugin,
  packages.webpackManifestPlugin,
  packages.webpackMerge,
  packages.compressionWebpackPlugin,
  packages.webpackNodeExternals,
  packages.forkTsCheckerWebpackPlugin,
  packages.reactDevUtils,
  packages.purgecssWebpackPlugin,
  packages.faviconsWebpackPlugin,
  packages.addAssetHtmlWebpackPlugin,
  packages.stylelintWebpackPlugin,
  packages.workboxWebpackPlugin,
  packages.workerLoader,
  packages.eslintLoader,
  packages.hardSourceWebpackPlugin,
  retiredTools,
  supersededPlugins,
  packages.nullLoader,
  leftoverOptions,
  installedOptions,
  unseenOptions,
  ...hostTransforms,

  nativeTarget(allPackages),
  rspack,
  turbopack,

  // The keys that the application needs go after those that were only moved.
  ...applicationTransforms,
  ...allPackages,

  renamedPackages,
  dependencies,
  leftovers,
  changedLookups,
];
