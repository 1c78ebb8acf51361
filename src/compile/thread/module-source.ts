// The JavaScript that a module is once its loaders have run, whatever its type.
import path from 'node:path';
import type { NormalModule } from 'webpack';
import { isObject } from '../../api/data.js';
import { endingOf, isScript, isStyle, MEDIA_ENDINGS } from '../names.js';
import type { Format, SourceMap } from '../protocol.js';
import { type Bundler, fileOf } from './bundler.js';
import { loaderFailure } from './failures.js';

export interface ModuleSource {
  code: string;
  map?: SourceMap;
  /** What the loaders emit, by name. */
  assets: Record<string, Buffer>;
  /** No rule takes the file. For a stylesheet or an image the code is a stand-in, and for others it is the file. */
  unclaimed?: boolean;
}

export const isClaimed = (module: NormalModule): boolean =>
  module.loaders.length > 0 || /^(json|asset)/.test(module.type);

export function publicPathOf({ setup }: Bundler): string {
  const given = setup.config.output?.publicPath;
  return typeof given === 'string' && given !== 'auto' ? given : '';
}

function exporting(value: unknown, format: Format): string {
  const text = JSON.stringify(value) ?? 'undefined';
  if (format === 'commonjs') return `module.exports = ${text};`;
  const keys = isObject(value) && !Array.isArray(value) ? Object.keys(value).filter((key) => key !== 'default') : [];
  const named = keys
    .map((key) => JSON.stringify(key))
    .map((key, at) => `const _${at} = data[${key}];\nexport { _${at} as ${key} };`);
  return [`const data = ${text};`, 'export default data;', ...named].join('\n');
}

/** Each class under its own name. */
function classNamesIn(css: string): Record<string, string> {
  const selectors = css.replace(/\/\*.*?\*\//gs, '').match(/[^{};]*(?=\{)/g) ?? [];
  return Object.fromEntries([...selectors.join().matchAll(/\.([a-z_][\w-]*)/gi)].map(([, name]) => [name, name]));
}

export async function sourceOf(bundler: Bundler, module: NormalModule, format: Format): Promise<ModuleSource> {
  const file = fileOf(module);
  await bundler.build(module, format);
  // webpack 4 has a list where 5 has a method.
  const [error] = module.getErrors ? (module.getErrors() ?? []) : (module as unknown as { errors: Error[] }).errors;
  if (error) throw loaderFailure(error, file);

  const emitted = Object.entries(module.buildInfo?.assets ?? {});
  const assets = Object.fromEntries(emitted.map(([name, source]) => [name, Buffer.from(source.source())]));
  const unclaimed = !isClaimed(module) && !isScript(file);
  const source = module.originalSource();
  const plain = (value: unknown): ModuleSource => ({ code: exporting(value, format), assets, unclaimed });
  if (module.type === 'json') {
    const data = module.buildInfo?.jsonData as { constructor: { name: string }; get(): unknown } | undefined;
    return plain(data?.constructor?.name === 'JsonData' ? data.get() : data);
  }
  if (module.type.startsWith('asset')) return { code: assetCode(bundler, module, assets), assets };
  if (module.type.startsWith('css') || (unclaimed && isStyle(file)))
    return plain(classNamesIn(String(source?.source())));
  if (unclaimed && MEDIA_ENDINGS.includes(endingOf(file))) return plain(path.basename(file));
  // webpack makes up a map where the loaders gave none, and that one would point at lines that the file lacks.
  const map = source?.constructor.name === 'SourceMapSource' ? (source.map() as SourceMap | null) : null;
  return { code: String(source?.source()), map: map ? withRealNames(map, file) : undefined, assets, unclaimed };
}

/** Loaders name the file in many ways: relative to some folder, with a query, or after other loaders. */
function withRealNames(map: SourceMap, file: string): SourceMap {
  const isOwn = (name: string | null): boolean =>
    map.sources.length === 1 || path.basename((name ?? '').replace(/^.*!|\?.*$/g, '')) === path.basename(file);
  const sources = map.sources.map((name) => (isOwn(name) ? file : path.resolve(path.dirname(file), name ?? '')));
  return { version: 3, sources, names: map.names ?? [], mappings: map.mappings };
}

/** By webpack's own generator, so that names and data URLs are those of the build. */
function assetCode(bundler: Bundler, module: NormalModule, assets: Record<string, Buffer>): string {
  const { compilation, webpack } = bundler;
  const { moduleGraph, runtimeTemplate, dependencyTemplates, outputOptions } = compilation;
  const chunkGraph = new webpack.ChunkGraph(moduleGraph, outputOptions.hashFunction);
  const context = { compilation, moduleGraph, chunkGraph, runtimeTemplate, dependencyTemplates, runtime: undefined };
  const sourceTypes = new Set(['javascript', ...(module.buildInfo?.dataUrl === false ? ['asset'] : [])]);
  const { sources, data } = (
    module as NormalModule & Required<Pick<NormalModule, 'buildInfo' | 'buildMeta'>>
  ).codeGeneration({ ...context, sourceTypes, runtimes: [] });
  const name = (data?.get('filename') ?? module.buildInfo?.filename) as string | undefined;
  if (name) assets[name] = module.originalSource()?.buffer() ?? Buffer.alloc(0);
  return String(sources.get('javascript')?.source())
    .replace(/^(module\.exports = )__webpack_require__\.p\b/, `$1__webpack_public_path__`)
    .replace(
      /^(module\.exports = )__webpack_require__\.tb\((.*)\);?\s*$/s,
      '$1new Uint8Array(Buffer.from($2, "base64"));',
    );
}
