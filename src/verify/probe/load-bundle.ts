// Runs in a process of its own that may not write or start programs: loads a bundle, and tells what it offers.
import dgram from 'node:dgram';
import dns from 'node:dns';
import fs from 'node:fs';
import Module from 'node:module';
import net from 'node:net';
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';
import vm from 'node:vm';
import { type Load, type Loaded, LOADED_MARK } from './protocol.js';

type Bag = Record<string, unknown>;

const load = JSON.parse(process.argv[2] ?? '') as Load;
const loaded: Loaded = { members: {}, printed: [] };
/** How long a program may go on after it has started. */
const PROGRAM_MS = 500;

function cutOffNetwork(): void {
  const nothing = function (this: unknown): unknown {
    return this;
  };
  Object.assign(net.Socket.prototype, { connect: nothing });
  Object.assign(net.Server.prototype, { listen: nothing });
  Object.assign(dgram.Socket.prototype, { bind: nothing, connect: nothing, send: nothing });
  for (const owner of [
    dns,
    dns.promises,
    dns.Resolver.prototype,
    dns.promises.Resolver.prototype,
  ] as unknown as Bag[]) {
    for (const key of Object.getOwnPropertyNames(owner))
      if (/^(lookup|resolve|reverse)/.test(key)) owner[key] = () => new Promise(() => {});
  }
  Module.syncBuiltinESMExports();
}

/** Stands for an element, or a package that is not there. Walks over it come to an end. */
const standIn: unknown = new Proxy(function () {}, {
  get(_, key) {
    if (key === Symbol.toPrimitive) return () => '';
    if (key === Symbol.iterator) return () => [].values();
    if (key === 'currentScript') return { tagName: 'SCRIPT', src: 'http://localhost/main.js', getAttribute() {} };
    if (typeof key === 'symbol' || key === 'then') return undefined;
    return /^(first|last|next|previous|parent)[A-Z]/.test(key) && key !== 'parentNode' ? null : standIn;
  },
  set: () => true,
  apply: () => standIn,
  construct: () => standIn as object,
});

function addDom(global: Bag, self: unknown): void {
  const parts =
    'document navigator location screen history localStorage sessionStorage customElements Element HTMLElement Node ' +
    'Image XMLHttpRequest MutationObserver addEventListener getComputedStyle matchMedia requestAnimationFrame';
  for (const name of [...parts.split(' '), ...load.externals]) global[name] ??= standIn;
  Object.assign(global, { window: self, self });
}

function describe(value: unknown, name: string, depth: number): void {
  loaded.members[name] = value === null ? 'null' : typeof value;
  if (depth === 0 || Object(value) !== value || value === standIn || Array.isArray(value)) return;
  for (const key of Object.keys(value as Bag)) {
    try {
      describe(
        (value as Bag)[key],
        name ? `${name}.${key}` : key,
        key === 'default' && depth > 0 && name === '' ? 1 : 0,
      );
    } catch {
      // A getter that throws offers nothing.
    }
  }
}

async function loadModule(file: string): Promise<unknown> {
  try {
    return Module.createRequire(file)(file);
  } catch (error) {
    if (!/^ERR_REQUIRE_(ESM|ASYNC)/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
    return import(pathToFileURL(file).href);
  }
}

function standInForMissingPackages(): void {
  const loader = Module as unknown as { _load(request: string, ...rest: unknown[]): unknown };
  const { _load } = loader;
  loader._load = function (request, ...rest) {
    try {
      return _load.call(this, request, ...rest);
    } catch (error) {
      if (load.externals.includes(request) || !/^[./]/.test(request)) return standIn;
      throw error;
    }
  };
}

function runScripts(): void {
  const global: Bag = { console, setTimeout, clearTimeout, setInterval, clearInterval, URL, TextEncoder, TextDecoder };
  addDom(global, vm.runInContext('this', vm.createContext(global)));
  const given = new Set(Object.keys(global));
  for (const file of load.files) vm.runInContext(fs.readFileSync(file, 'utf8'), global, { filename: file });
  for (const name of Object.keys(global)) if (!given.has(name)) describe(global[name], name, 1);
}

function finish(error?: unknown): void {
  if (error !== undefined) loaded.error = String(error).split('\n')[0];
  process.exit(0);
}

async function run(): Promise<void> {
  if (load.as === 'script') return runScripts();
  if (load.withDom) {
    addDom(globalThis as Bag, globalThis);
    standInForMissingPackages();
  }
  const file = load.files.at(-1) ?? '';
  process.argv = [process.execPath, file];
  const exported = await loadModule(file);
  if (load.as === 'module') describe(exported, '', 1);
}

cutOffNetwork();
console.log = (...args) => void loaded.printed.push(format(...args));
process.on('exit', () =>
  fs.writeSync(1, `${LOADED_MARK}${JSON.stringify({ ...loaded, printed: loaded.printed.slice(0, 50) })}\n`),
);
process.on('uncaughtException', finish);
run().then(() => (load.as === 'program' ? setTimeout(finish, PROGRAM_MS).unref() : finish()), finish);
