// Reads a finished compilation of webpack 1 to 5, or of Rspack, into one shape.
import Module from 'node:module';
import path from 'node:path';
import { type BuiltModule, type Compile, EMPTY, EXTERNAL } from './protocol.js';

interface Block {
  dependencies?: Dependency[];
  blocks?: Block[];
  variables?: Block[];
}

interface Dependency {
  request?: string;
  userRequest?: string;
  type?: string;
  module?: AnyModule | null;
}

interface AnyModule extends Block {
  resource?: string;
  rawRequest?: string;
  request?: unknown;
  type?: string;
  context?: string;
  loaders?: (string | { loader: string })[];
  modules?: AnyModule[];
  rootModule?: AnyModule;
  chunks?: unknown[];
  identifier(): string;
  nameForCondition?(): string | null | undefined;
  getNumberOfChunks?(): number;
}

interface Chunk {
  name?: string | null;
  files: Iterable<string>;
  initial?: boolean;
  canBeInitial?(): boolean;
  isInitial?(): boolean;
}

type Entrypoints = Map<string, { chunks: Chunk[] }>;

interface Compilation {
  assets: object;
  chunks: Iterable<Chunk>;
  modules: Iterable<AnyModule>;
  children: Compilation[];
  entrypoints?: Entrypoints | Record<string, { chunks: Chunk[] }>;
  errors: Iterable<{ message?: string; module?: AnyModule | null } | string>;
  warnings: { length: number };
  getPath(template: string, data: object): string;
  moduleGraph?: {
    getOutgoingConnections(
      module: AnyModule,
    ): Iterable<{ dependency?: Dependency | null; resolvedModule?: AnyModule | null }>;
  };
  chunkGraph?: { getModuleChunksIterable(module: AnyModule): Iterable<unknown> };
}

export interface AnyStats {
  compilation: Compilation;
}

export interface AnyCompiler {
  outputPath: string;
  options: {
    target?: unknown;
    output: { publicPath?: unknown; library?: unknown; libraryTarget?: string };
    devServer?: {
      contentBase?: unknown;
      static?: unknown;
      publicPath?: string;
      devMiddleware?: { publicPath?: string };
    };
  };
}

const withoutQuery = (name: string): string => name.replace(/[?].*/, '');
const flat = <T>(lists: T[][]): T[] => ([] as T[]).concat(...lists);
const listOf = (value: unknown): unknown[] => ([] as unknown[]).concat(value);
const isExternal = (module: AnyModule): boolean => module.identifier().startsWith('external ');
const familyOf = (compilation: Compilation): Compilation[] => [
  compilation,
  ...flat(compilation.children.map(familyOf)),
];

export function recordOf(compiler: AnyCompiler, { compilation }: AnyStats): Omit<Compile, 'configs' | 'index'> {
  const { output, target, devServer = {} } = compiler.options;
  const filled = (template: string): string => (template.includes('[') ? compilation.getPath(template, {}) : template);
  const outputPath = path.resolve(filled(compiler.outputPath || '.'));
  const placed = (names: Iterable<string>): string[] =>
    [...names].map((name) => path.join(outputPath, withoutQuery(name)));
  const entries = entriesOf(compilation);
  const family = familyOf(compilation);
  const platforms = listOf(target).join();
  const folders = listOf(devServer.contentBase ?? devServer.static).map(
    (each) => (each as { directory?: string } | undefined)?.directory ?? each,
  );
  return {
    outputPath,
    publicPath: typeof output.publicPath === 'string' && output.publicPath !== 'auto' ? filled(output.publicPath) : '',
    served: {
      folders: folders.filter((each) => typeof each === 'string').map((folder) => path.resolve(folder)),
      publicPath: devServer.publicPath ?? devServer.devMiddleware?.publicPath,
    },
    platform: /electron|worker|webkit|nwjs|atom/.test(platforms) ? 'other' : /node/.test(platforms) ? 'node' : 'web',
    libraryType: libraryTypeOf(output),
    assets: placed(Object.keys(compilation.assets)),
    entries: Object.assign(
      {},
      ...[...entries].map(([name, { chunks }]) => ({ [name]: flat(chunks.map(({ files }) => placed(files))) })),
    ),
    chunks: [...compilation.chunks].map((chunk) => ({
      role: entries.has(chunk.name ?? '') ? 'entry' : isInitial(chunk) ? 'split' : 'lazy',
      name: chunk.name ?? undefined,
      files: placed(chunk.files),
    })),
    ...graphOf(family),
    errors: [...new Set(flat(family.map(errorsOf)))],
    warnings: compilation.warnings.length,
    invalid: compiler.options.devServer && whyInvalid(devServer),
  };
}

const isInitial = (chunk: Chunk): boolean => chunk.canBeInitial?.() ?? chunk.isInitial?.() ?? chunk.initial === true;

function entriesOf({ entrypoints, chunks }: Compilation): Entrypoints {
  if (typeof entrypoints?.get === 'function') return new Map((entrypoints as Entrypoints).entries());
  if (entrypoints) return new Map(Object.entries(entrypoints));
  // webpack 1 has none. A chunk's parents are the commons chunks that it needs.
  const withParents = (chunk: Chunk & { parents?: Chunk[] }): Chunk[] => [
    ...flat((chunk.parents ?? []).map(withParents)),
    chunk,
  ];
  return new Map(
    [...chunks]
      .filter((chunk) => chunk.name && isInitial(chunk))
      .map((chunk) => [chunk.name ?? '', { chunks: withParents(chunk) }]),
  );
}

function libraryTypeOf({ library, libraryTarget }: AnyCompiler['options']['output']): string | undefined {
  const type = (library as { type?: string } | undefined)?.type ?? libraryTarget ?? 'var';
  return library || type !== 'var' ? type : undefined;
}

function errorsOf({ errors }: Compilation): string[] {
  return [...errors].map((error) => {
    if (typeof error === 'string') return error;
    return [error.module?.resource, error.message].filter(Boolean).join('\n');
  });
}

function whyInvalid(devServer: object): string | undefined {
  let check: (() => void) | undefined;
  try {
    const schema = Module.createRequire(path.resolve('package.json')).resolve('webpack-dev-server/lib/options.json');
    const fromServer = Module.createRequire(schema);
    const { validate } = fromServer('schema-utils') as { validate?: (...args: unknown[]) => void };
    // `port: Number(process.env.PORT)` has its value only when the server is started.
    const settled = Object.assign(
      {},
      ...Object.entries(devServer).map(([key, value]) => (Number.isNaN(value) ? {} : { [key]: value })),
    );
    check = () => validate?.(fromServer(schema), settled, { name: 'Dev Server', baseDataPath: 'devServer' });
    check();
    return undefined;
  } catch (error) {
    return check && (error as Error).message;
  }
}

/** A module's file. Extracted CSS has it only in its name. */
function resourceOf(module: AnyModule): string | undefined {
  const name = module.resource ?? module.nameForCondition?.();
  return typeof name === 'string' && path.isAbsolute(name) ? name : undefined;
}

function targetOf(module: AnyModule): string | undefined {
  if (isExternal(module)) return EXTERNAL;
  const resource = resourceOf(module.rootModule ?? module);
  if (/^ignored[ |]/.test(module.identifier()) || /mock[\\/]empty\.js$/.test(resource ?? '')) return EMPTY;
  return resource && withoutQuery(resource);
}

function dependenciesOf(block: Block): Dependency[] {
  return [
    ...(block.dependencies ?? []),
    ...flat([...(block.blocks ?? []), ...(block.variables ?? [])].map(dependenciesOf)),
  ];
}

function importsOf({ moduleGraph }: Compilation, module: AnyModule): [Dependency, AnyModule | null | undefined][] {
  if (!moduleGraph) return dependenciesOf(module).map((dependency) => [dependency, dependency.module]);
  return [...moduleGraph.getOutgoingConnections(module)].map((each) => [each.dependency ?? {}, each.resolvedModule]);
}

function isInChunk({ chunkGraph }: Compilation, module: AnyModule): boolean {
  if (chunkGraph) return [...chunkGraph.getModuleChunksIterable(module)].length > 0;
  return (module.getNumberOfChunks?.() ?? module.chunks?.length ?? 0) > 0;
}

function graphOf(family: Compilation[]): Pick<Compile, 'modules' | 'imports' | 'contexts' | 'externals'> {
  const graph: ReturnType<typeof graphOf> = { modules: [], imports: [], contexts: [], externals: [] };
  const seen = new Set<string>();
  const add = (compilation: Compilation, module: AnyModule, bundled: boolean): void => {
    const inChild = compilation !== family[0];
    if (isExternal(module)) {
      const root = listOf((module.request as { root?: unknown } | undefined)?.root ?? module.request)[0];
      if (typeof root === 'string') graph.externals.push(root.replace(/\..*/, ''));
      return;
    }
    const resource = resourceOf(module);
    const isContext =
      /\|(sync|lazy|eager|weak)\b|\/\^?\\?\.[^!]*\$?\/\w*$/.test(module.identifier()) && !module.loaders;
    const isOwn = !/node_modules/.test(resource ?? module.identifier());
    if (isContext && !module.resource?.match(/\.\w+$/)) {
      const keys = importsOf(compilation, module).map(([{ userRequest, request }]) => userRequest ?? request ?? '');
      if (isOwn && !inChild) graph.contexts.push({ folder: module.identifier().replace(/[| ].*/, ''), keys });
      return;
    }
    if (!resource) return;
    const file = withoutQuery(resource);
    const hasRules = isOwn && module.loaders && !module.rawRequest?.includes('!');
    const loaders = hasRules
      ? module.loaders?.map((each) => (typeof each === 'string' ? each : each.loader))
      : undefined;
    const built: BuiltModule = {
      file,
      query: resource.slice(file.length),
      bundled,
      inChild,
      loaders,
      type: module.type ?? '',
    };
    graph.modules.push(built);
    for (const [{ request, type = '' }, imported] of inChild ? [] : importsOf(compilation, module)) {
      // For a specifier, webpack may name the file that the export comes from in the end.
      const target = imported && request && !/specifier/.test(type) ? targetOf(imported) : undefined;
      const key = `${file}\0${request}`;
      if (!request || !target || seen.has(key) || !(isOwn || /\.(css|s[ac]ss|less|styl)$/.test(target))) continue;
      seen.add(key);
      graph.imports.push({ issuer: file, request, target });
    }
  };
  for (const compilation of family) {
    for (const module of compilation.modules) {
      const bundled = isInChunk(compilation, module);
      for (const inner of module.modules ?? [module]) add(compilation, inner, bundled);
    }
  }
  return graph;
}
