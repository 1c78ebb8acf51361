// Changes a module's loaders where they rely on a browser or on a whole build.
import path from 'node:path';
import type { NormalModule } from 'webpack';
import { type Data, isObject } from '../../api/data.js';
import type { Format } from '../protocol.js';

type Loader = NormalModule['loaders'][number];

const named = (names: string): RegExp => new RegExp(`[\\\\/]node_modules[\\\\/](${names})[\\\\/]`);

const LEFT_OUT = named(
  'thread-loader|cache-loader|(es|ts|style)lint-loader|image-webpack-loader|css-hot-loader|react-hot-loader|@pmmmwh[\\\\/]react-refresh-webpack-plugin',
);
const DELIVERS_STYLES = named(
  '(vue-)?style-loader|mini-css-extract-plugin|extract-text-webpack-plugin|extract-css-chunks-webpack-plugin',
);
const [TS_LOADER, BABEL_LOADER, CSS_LOADER] = [named('ts-loader'), named('babel-loader'), named('css-loader')];

function withOptions(item: Loader, change: (options: Data) => Data): Loader {
  if (typeof item.options === 'string') return item;
  return { ...item, options: change({ ...item.options }) };
}

function adapted(item: Loader): Loader {
  if (TS_LOADER.test(item.loader)) {
    // With type checks it reports even syntax errors only at the end of a build.
    return withOptions(item, (options) => ({
      ...options,
      transpileOnly: true,
      compilerOptions: { ...(options.compilerOptions as Data), sourceMap: true, inlineSourceMap: false },
    }));
  }
  if (BABEL_LOADER.test(item.loader) && isObject(item.options)) {
    return withOptions(item, (options) => {
      // Its own cache misses a changed plugin or browserslist, and ours stands in front of it.
      delete options.cacheDirectory;
      delete options.cacheIdentifier;
      if (Array.isArray(options.plugins))
        options.plugins = options.plugins.filter((plugin) => !/react-refresh/.test(String([plugin].flat()[0])));
      return { ...options, sourceMaps: true };
    });
  }
  return item;
}

export function adaptLoaders(loaders: Loader[], format: Format): Loader[] {
  const kept = loaders.filter(({ loader }) => !LEFT_OUT.test(loader)).map(adapted);
  const last = kept.findLastIndex(({ loader }) => DELIVERS_STYLES.test(loader));
  if (last < 0) return kept;
  const rest = kept.slice(last + 1);
  const options = { format, hasLocals: rest.some(({ loader }) => CSS_LOADER.test(loader)) };
  const locals = { loader: path.join(import.meta.dirname, 'locals-loader.cjs'), options, ident: null, type: null };
  return [...kept.slice(0, last).filter(({ loader }) => !DELIVERS_STYLES.test(loader)), locals, ...rest];
}
