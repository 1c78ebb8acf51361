// The options that each companion takes in the major that a migration moves it to.

/** A package, the oldest major that the list is true for, and the keys. Later majors only added to them. */
type Row = [name: string, since: number, keys: string];

export const LOADER_OPTIONS: Row[] = [
  ['css-loader', 4, 'url import modules sourceMap importLoaders esModule exportType'],
  ['style-loader', 3, 'injectType attributes insert base esModule styleTagTransform'],
  ['sass-loader', 9, 'implementation api sassOptions additionalData sourceMap webpackImporter warnRuleAsWarning'],
  ['less-loader', 7, 'lessOptions additionalData sourceMap webpackImporter implementation lessLogAsWarnOrErr'],
  ['stylus-loader', 4, 'stylusOptions additionalData sourceMap webpackImporter implementation'],
  ['postcss-loader', 4, 'postcssOptions execute sourceMap implementation'],
  ['html-loader', 2, 'preprocessor postprocessor sources minimize esModule'],
  ['expose-loader', 1, 'globalObject exposes'],
  ['imports-loader', 1, 'type imports wrapper additionalCode'],
  ['exports-loader', 1, 'type exports'],
  ['mini-css-extract-plugin', 2, 'publicPath emit esModule layer defaultExport'],
  ['worker-loader', 3, 'worker publicPath filename chunkFilename inline esModule'],
];

export const PLUGIN_OPTIONS: Row[] = [
  [
    'mini-css-extract-plugin',
    1,
    'filename chunkFilename experimentalUseImportModule ignoreOrder insert attributes linkType runtime',
  ],
  ['terser-webpack-plugin', 5, 'test include exclude minimizerOptions terserOptions extractComments parallel minify'],
  ['css-minimizer-webpack-plugin', 2, 'test include exclude minimizerOptions parallel warningsFilter minify'],
  ['copy-webpack-plugin', 6, 'patterns options'],
  [
    'compression-webpack-plugin',
    7,
    'test include exclude algorithm compressionOptions threshold minRatio deleteOriginalAssets filename',
  ],
  ['fork-ts-checker-webpack-plugin', 8, 'async typescript formatter issue logger devServer'],
];

export const CSS_MODULES_OPTIONS: Row = [
  'css-loader',
  6,
  'auto mode localIdentName localIdentContext localIdentHashSalt localIdentHashFunction localIdentHashDigest ' +
    'localIdentHashDigestLength hashStrategy localIdentRegExp getLocalIdent namedExport exportGlobals ' +
    'exportLocalsConvention exportOnlyLocals getJSON',
];

export const COPY_PATTERN_OPTIONS: Row = [
  'copy-webpack-plugin',
  7,
  'from to context globOptions filter transformAll toType force priority info transform noErrorOnMissing',
];

export const knownOptions = (name: string, rows = LOADER_OPTIONS): string[] =>
  rows.find((row) => row[0] === name)?.[2].split(' ') ?? [];
