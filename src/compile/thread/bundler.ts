// The project's webpack, used for what it does before it parses: resolving a request, and running its loaders.
import crypto from 'node:crypto';
import path from 'node:path';
import type { Compilation, Compiler, NormalModule, ResolveOptions } from 'webpack';
import { explained } from '../../api/codemod-error.js';
import { isStyle } from '../names.js';
import type { Format } from '../protocol.js';
import { adaptLoaders } from './adapt-loaders.js';
import { collectDefinitions, completeDefinitions, type Definitions } from './definitions.js';
import type { Setup, Webpack } from './load-config.js';
import { type Aspect, noteModule, noteOwn, recordWebpackReads } from './reads.js';

type Factory = Compilation['params']['normalModuleFactory'];

/** How Node would choose among a package's files. */
const AS_NODE: ResolveOptions = { mainFields: ['main'], aliasFields: [] };
const DECLARED: [string, Aspect][] = [
  ['fileDependencies', 'text'],
  ['buildDependencies', 'text'],
  ['missingDependencies', 'kind'],
  ['contextDependencies', 'tree'],
];

/** webpack 4 and its loaders ask for MD4, which OpenSSL 3 has dropped. */
function standInForMd4(): void {
  const { createHash } = crypto;
  try {
    createHash('md4');
  } catch {
    crypto.createHash = (name, options) => createHash(name === 'md4' ? 'md5' : name, options);
  }
}

export const fileOf = (module: NormalModule): string =>
  module.resource.replace(/\?.*/s, '').replace(/[\0\u200b]#/g, '#');

export class Bundler {
  readonly webpack: Webpack;
  readonly definitions: Definitions;
  readonly compilation: Compilation;
  readonly #compiler: Compiler;
  readonly #factory: Factory;
  readonly #isOld: boolean;

  constructor(readonly setup: Setup) {
    standInForMd4();
    try {
      this.webpack = setup.webpack();
      this.#isOld = this.webpack.version.startsWith('4');
      this.definitions = collectDefinitions(this.webpack, setup);
      this.#compiler = this.webpack(setup.config) as Compiler;
      completeDefinitions(this.definitions, setup);
      recordWebpackReads(this.#compiler.inputFileSystem as object);
      // Without a snapshot, a module keeps the plain lists of what it depends on.
      if (!this.#isOld) this.#compiler.options.snapshot.module = undefined;
      const params = this.#compiler.newCompilationParams();
      this.#factory = params.normalModuleFactory;
      // Newer versions remember each answer for the length of a build, and ours never ends.
      (this.#factory as { disableCreateResultCache?(): void }).disableCreateResultCache?.();
      this.compilation = this.#compiler.newCompilation(params);
    } catch (error) {
      throw Object.assign(explained('webpack refuses the config', error), { fatal: true });
    }
  }

  /** Not yet built. False if the config empties or ignores the request. Rejects if webpack cannot resolve it. */
  create(request: string, issuer: string, asNode = false): Promise<NormalModule | false> {
    const resolveOptions = asNode
      ? { ...AS_NODE, ...(!this.#isOld && { conditionNames: ['node', 'require'] }) }
      : undefined;
    const dependency = Object.defineProperties(new this.webpack.Dependency(), {
      request: { value: request },
      category: { value: asNode ? 'commonjs' : 'esm' },
    });
    const data = { context: path.dirname(issuer), contextInfo: { issuer }, resolveOptions, dependencies: [dependency] };
    return new Promise((resolve, reject) => {
      this.#factory.create(data as unknown as Parameters<Factory['create']>[0], (error, result) => {
        const module = (this.#isOld ? result : result?.module) as NormalModule | undefined;
        if (error) reject(error);
        else resolve(module?.resource ? module : false);
      });
    });
  }

  resolveFolder(request: string, from: string): Promise<string> {
    const resolver = this.#compiler.resolverFactory.get('context', {});
    return new Promise((resolve, reject) =>
      resolver.resolve({}, from, request, {}, (error, folder) => (folder ? resolve(folder) : reject(error))),
    );
  }

  /** Runs the loaders. Errors are left on the module. */
  async build(module: NormalModule, format: Format): Promise<void> {
    const { compilation } = this;
    module.loaders = adaptLoaders(module.loaders, fileOf(module), format);
    for (const { loader } of module.loaders) noteModule(loader);
    // webpack parses scripts to link them into a bundle, which is the part that we do in another way.
    if (!/^(json|asset)/.test(module.type)) module.shouldPreventParsing = () => true;
    module.useSourceMap = !isStyle(fileOf(module));
    const resolver = this.#compiler.resolverFactory.get('normal', module.resolveOptions ?? {});
    await new Promise<void>((resolve, reject) => {
      const done = (error?: Error | null): void => (error ? reject(error) : resolve());
      module.build(compilation.options, compilation, resolver, compilation.inputFileSystem, done);
    });
    const info = module.buildInfo as Record<string, Iterable<string> | undefined>;
    for (const [list, aspect] of DECLARED) for (const file of info[list] ?? []) noteOwn(aspect, path.resolve(file));
  }
}
