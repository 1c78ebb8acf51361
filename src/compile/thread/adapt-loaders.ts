// Changes a module's loaders where they rely on a browser or on a whole build.
import path from 'node:path';
import type { NormalModule } from 'webpack';
import { type Data, isObject, toList } from '../../api/data.js';
import type { Format } from '../protocol.js';
import { textOf } from './reads.js';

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

/** False unless babel-loader is the first to see the file. */
export function addBabelPlugin({ loaders }: NormalModule, plugin: unknown): boolean {
  const at = loaders.findLastIndex(({ loader }) => !LEFT_OUT.test(loader) && !named('source-map-loader').test(loader));
  const first = loaders[at];
  if (!first || !BABEL_LOADER.test(first.loader) || typeof first.options === 'string') return false;
  loaders[at] = withOptions(first, (options) => ({ ...options, plugins: [...toList(options.plugins), plugin] }));
  return true;
}

/** Any other stylesheet gives a script nothing, so its loaders need not run. */
function mayHaveLocals({ loader, options }: Loader, file: string): boolean {
  if (!CSS_LOADER.test(loader)) return false;
  const modules = isObject(options) ? options.modules : /\bmodules?\b/.test(String(options));
  const isPlain = !modules || (isObject(modules) && (modules.auto === true || modules.mode === 'icss'));
  return !isPlain || /\.(modules?|icss)\./i.test(path.basename(file)) || /:(export|local)\b/.test(textOf(file));
}

export function adaptLoaders(loaders: Loader[], file: string, format: Format): Loader[] {
  const kept = loaders.filter(({ loader }) => !LEFT_OUT.test(loader)).map(adapted);
  const last = kept.findLastIndex(({ loader }) => DELIVERS_STYLES.test(loader));
  if (last < 0) return kept;
  const rest = kept.slice(last + 1);
  const options = { format, hasLocals: rest.some((item) => mayHaveLocals(item, file)) };
  const locals = { loader: path.join(import.meta.dirname, 'locals-loader.cjs'), options, ident: null, type: null };
  return [
    ...kept.slice(0, last).filter(({ loader }) => !DELIVERS_STYLES.test(loader)),
    locals,
    ...(options.hasLocals ? rest : []),
  ];
}
