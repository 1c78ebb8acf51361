// Loaded into every Node process of a trial build. It has to run on whichever old Node a project pins.
import crypto from 'node:crypto';
import fs from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { containWrites } from './contain.js';
import { type Note, type ProbeSettings, SETTINGS_VARIABLE } from './protocol.js';
import { isIntrusivePlugin, publishes } from './publishers.js';
import { type AnyCompiler, type AnyStats, recordOf } from './record.js';

type Parent = { filename?: string } | undefined;
type Callback = (error: unknown, stats?: AnyStats) => void;
type BuildSettings = NonNullable<ProbeSettings['build']>;

const loader = Module as unknown as {
  _load(request: string, parent: Parent, ...rest: unknown[]): unknown;
  _resolveFilename(request: string, ...rest: unknown[]): string;
  _cache: Record<string, unknown>;
};
const { writeFileSync } = fs;
let notesWritten = 0;

function note({ notes }: BuildSettings, content: Note): void {
  const name = `${Date.now()}-${process.pid}-${String(notesWritten++).padStart(4, '0')}.json`;
  writeFileSync(path.join(notes, name), JSON.stringify(content));
}

/** MD5 is as long, and hashes are never compared. Unlike OpenSSL's legacy flag, this works on every Node. */
function supplyMd4(): void {
  const { createHash } = crypto;
  crypto.createHash = (name, options) => createHash(/^md4$/i.test(name) ? 'md5' : name, options);
}

/** sass-loader uses fibers wherever it finds them, and they stopped working with Node 16. */
function hideFibers(): void {
  const resolve = loader._resolveFilename;
  loader._resolveFilename = function (request, ...rest) {
    return resolve.call(this, request === 'fibers' ? 'fibers (hidden)' : request, ...rest);
  };
}

function replaceNodeSass(sass: string): void {
  const load = loader._load;
  loader._load = function (request, ...rest) {
    return load.call(this, request === 'node-sass' ? sass : request, ...rest);
  };
}

/** Whatever is read from it, called or constructed is a plugin that does nothing. */
function inertPlugin(): unknown {
  const Inert = function (): object {
    return { apply() {} };
  };
  return new Proxy(Inert, {
    get: (target, key, self) =>
      typeof key === 'string' && !(key in target) && key !== 'then' ? self : Reflect.get(target, key),
  });
}

/** webpack-bundle-analyzer still writes its files, and opens neither a server nor a browser. */
function quietAnalyzer(exported: unknown): void {
  type Analyzer = { opts: Record<string, unknown>; apply(compiler: unknown): void };
  const prototype = (exported as { BundleAnalyzerPlugin?: { prototype: Analyzer } }).BundleAnalyzerPlugin?.prototype;
  if (!prototype) return;
  const { apply } = prototype;
  prototype.apply = function (compiler) {
    this.opts.openAnalyzer = false;
    if (this.opts.analyzerMode === 'server') this.opts.analyzerMode = 'disabled';
    apply.call(this, compiler);
  };
}

const watched = new Set<unknown>();
let compilers = 0;

function watchCompiler(exported: unknown, settings: BuildSettings, redirect: (file: string) => string): void {
  const Compiler = typeof exported === 'function' && exported.prototype?.runAsChild ? exported : undefined;
  if (!Compiler || watched.has(Compiler)) return;
  watched.add(Compiler);
  const { run } = Compiler.prototype;
  Compiler.prototype.run = function (this: AnyCompiler, callback?: Callback, ...rest: unknown[]) {
    const index = compilers++;
    const configs = settings.configs.filter((file) => file in loader._cache || process.argv.includes(file));
    if (this.outputPath) this.outputPath = redirect(path.resolve(this.outputPath));
    const finished: Callback = (error, stats) => {
      try {
        if (stats) note(settings, { compile: { ...recordOf(this, stats), configs, index } });
      } catch {
        // The command then says that the modules were not compared.
      }
      callback?.(error, stats);
    };
    return run.call(this, finished, ...rest);
  };
  // A build that would watch runs once.
  Compiler.prototype.watch = function (this: { run(callback: Callback): void }, _: unknown, handler: Callback) {
    this.run(handler);
    return { close: (done?: () => void) => done?.(), invalidate() {} };
  };
}

function watchBuild(settings: BuildSettings): void {
  const program = path.basename(process.argv[1] ?? '').replace(/\.[cm]?js$/, '');
  const args = process.argv.slice(2);
  if (publishes(program, args)) {
    note(settings, { leftOut: [program, ...args.slice(0, 1)].join(' ') });
    process.exit(0);
  }
  const redirect = containWrites(settings);
  const watch = (exported: unknown): void => watchCompiler(exported, settings, redirect);
  const load = loader._load;
  loader._load = function (request, parent, ...rest) {
    const isOwn = !/node_modules/.test(parent?.filename ?? '');
    const name = /^(?:.*node_modules[\\/])?(?![./\\]|\w:)((?:@[^\\/]+[\\/])?[^\\/]+)/.exec(request)?.[1] ?? '';
    const exported = load.call(this, request, parent, ...rest);
    if (isOwn && isIntrusivePlugin(name.replace('\\', '/'))) {
      note(settings, { leftOut: name });
      // An ES module takes its imports from the cache.
      const cached = loader._cache[request] as { exports: unknown } | undefined;
      return cached ? (cached.exports = inertPlugin()) : inertPlugin();
    }
    if (name === 'webpack-bundle-analyzer') quietAnalyzer(exported);
    if (/\bCompiler(\.js)?$/.test(request)) watch(exported);
    if (request === '@rspack/core') watch((exported as { Compiler?: unknown }).Compiler);
    // Rspack 2 is an ES module, which shows here only as it loads its binding.
    if (request === '@rspack/binding' && /core[\\/]dist[\\/]index\.m?js$/.test(parent?.filename ?? '')) {
      const url = pathToFileURL(parent?.filename ?? '').href;
      const importModule = new Function('url', 'return import(url)') as (
        url: string,
      ) => Promise<{ Compiler?: unknown }>;
      Promise.resolve(url)
        .then(importModule)
        .then(({ Compiler }) => watch(Compiler))
        .catch(() => {});
    }
    return exported;
  };
}

const settings = JSON.parse(process.env[SETTINGS_VARIABLE] ?? '{}') as Partial<ProbeSettings>;
if (settings.legacy) supplyMd4();
if (settings.legacy && parseInt(process.versions.node) >= 16) hideFibers();
if (settings.sass) replaceNodeSass(settings.sass);
if (settings.build) watchBuild(settings.build);
