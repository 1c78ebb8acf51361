// Records what a config and its loaders read, declared or not, and tells later whether that has changed.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { digest } from '../names.js';

/** A file's content, what is at a path, a folder's names, all that is under one, a link's target, or a variable. */
export type Aspect = 'text' | 'kind' | 'list' | 'tree' | 'link' | 'env';
/** What was found, by `aspect:name`. */
export type Stamps = Record<string, string>;

const ASPECTS: Record<string, Aspect> = {
  readFile: 'text',
  readJson: 'text',
  createReadStream: 'text',
  open: 'text',
  stat: 'kind',
  lstat: 'kind',
  exists: 'kind',
  access: 'kind',
  readdir: 'list',
};
const NO_INPUT = /[\\/]\.cache([\\/]|$)|^\/(proc|dev|sys)\//;
/** These differ between runs and processes that must share the cache. */
const VOLATILE = /^(_|OLDPWD|SHLVL|NODE_OPTIONS|FORCE_COLOR|(JEST|MOCHA)_WORKER_ID|(WEBPACK_CODEMOD|NYC|NODE_V8)_\w+)$/;

const startEnv = { ...process.env };
let muted = false;

/** Read through webpack or declared to it, for the module at hand. */
let own: Stamps = {};
/** Read behind webpack's back. A loader may remember these, so they count for every later module too. */
let shared: Stamps = {};
const everShared = new Set<string>();

/** What is read meanwhile is not recorded. */
export function unrecorded<T>(work: () => T): T {
  const before = muted;
  muted = true;
  try {
    return work();
  } finally {
    muted = before;
  }
}

function measure(aspect: Aspect, name: string): string {
  if (aspect === 'env') return name in startEnv ? digest(startEnv[name] ?? '') : '';
  if (aspect === 'link') return fs.readlinkSync(name);
  const stats = fs.statSync(name, { throwIfNoEntry: false });
  if (!stats) return '';
  if (!stats.isDirectory()) {
    if (aspect === 'kind' || !stats.isFile()) return 'file';
    // Packages have thousands of files, and whatever changes one changes its time.
    return isOfPackage(name) ? `${stats.size} ${stats.mtimeMs}` : digest(fs.readFileSync(name));
  }
  if (aspect !== 'list' && aspect !== 'tree') return 'folder';
  const names = fs.readdirSync(name).filter((each) => each !== 'node_modules' && each !== '.git');
  const inner = (each: string): string => (aspect === 'tree' ? stampOf(`tree:${path.join(name, each)}`) : '');
  return digest(names.map((each) => `${each} ${inner(each)}`).join('\n'));
}

function split(key: string): [Aspect, string] {
  const at = key.indexOf(':');
  return [key.slice(0, at) as Aspect, key.slice(at + 1)];
}

/** Nearly every module looks at the same files of packages. */
const ofPackages = new Map<string, string>();

export const forgetPackages = (): void => ofPackages.clear();

function stampOf(key: string): string {
  let stamp = ofPackages.get(key);
  if (stamp !== undefined) return stamp;
  try {
    stamp = unrecorded(() => measure(...split(key)));
  } catch {
    stamp = '';
  }
  if (isOfPackage(key)) ofPackages.set(key, stamp);
  return stamp;
}

export const isOfPackage = (key: string): boolean => /[\\/]node_modules([\\/]|$)/.test(key);

export const areCurrent = (stamps: Stamps): boolean =>
  Object.entries(stamps).every(([key, stamp]) => stampOf(key) === stamp);

/** The paths among them that a person might edit. */
export function pathsIn(stamps: Stamps): string[] {
  const entries = Object.keys(stamps).map(split);
  return entries.filter(([aspect, name]) => aspect !== 'env' && !isOfPackage(name)).map(([, name]) => name);
}

export function noteOwn(aspect: Aspect, file: string): void {
  const key = `${aspect}:${file}`;
  own[key] ??= shared[key] ?? stampOf(key);
}

export function textOf(file: string): string {
  noteOwn('text', file);
  return unrecorded(() => fs.readFileSync(file, 'utf8'));
}

function noteShared(aspect: Aspect, name: string): void {
  const key = `${aspect}:${name}`;
  if (!everShared.has(key)) shared[key] ??= stampOf(key);
}

/** Node reads ES modules where no patch sees it, so their relative imports are followed in the text. */
export function noteModule(file: string): void {
  const key = `text:${file}`;
  if (everShared.has(key) || key in shared) return;
  noteShared('text', file);
  if (isOfPackage(file) || ['', 'folder'].includes(shared[key] ?? '')) return;
  const text = unrecorded(() => fs.readFileSync(file, 'utf8'));
  for (const [, request = ''] of text.matchAll(/\b(?:from|import)\s*\(?\s*['"](\.[^'"\n]*)['"]/g))
    noteModule(path.resolve(path.dirname(file), request));
}

/** What has been read since the last call. `isLoaded` tells the files that are held in memory as modules. */
export function takeReads(isLoaded: (file: string) => boolean): { own: Stamps; shared: Stamps } {
  for (const key of Object.keys(shared)) {
    const [, name] = split(key);
    if (`text:${name}` in own && !isLoaded(name)) delete shared[key];
    else everShared.add(key);
  }
  const taken = { own, shared };
  own = {};
  shared = {};
  return taken;
}

type Method = (...args: unknown[]) => unknown;

function spyOn(fileSystem: object, note: (aspect: Aspect, file: string) => void): void {
  const methods = fileSystem as Record<string, Method | undefined>;
  for (const [base, aspect] of Object.entries(ASPECTS)) {
    for (const name of [base, `${base}Sync`]) {
      const original = methods[name];
      if (typeof original !== 'function') continue;
      methods[name] = new Proxy(original, {
        apply(target, self, args: unknown[]) {
          const file = args[0] instanceof URL && args[0].protocol === 'file:' ? fileURLToPath(args[0]) : args[0];
          const writes = base === 'open' && typeof args[1] !== 'function' && (args[1] ?? 'r') !== 'r';
          if (!muted && !writes && typeof file === 'string' && !NO_INPUT.test(file)) note(aspect, path.resolve(file));
          return unrecorded(() => Reflect.apply(target, self, args));
        },
      });
    }
  }
}

/**
 * webpack remembers what it has read until it is told to forget, which is here whenever a fresh look finds something
 * else. Its calls become synchronous underneath, since nothing else runs meanwhile and threads cost more than they save.
 */
export function recordWebpackReads(inputFileSystem: { purge?(): void }): void {
  const methods = inputFileSystem as Record<string, Method | undefined>;
  for (const name of ['stat', 'readFile', 'readJson', 'readlink']) {
    const [slow, quick] = [methods[name], methods[`${name}Sync`]];
    if (!slow || !quick) continue;
    methods[name] = (...args) => {
      const [file, callback] = args;
      if (typeof callback !== 'function') return slow.apply(inputFileSystem, args);
      try {
        const result = quick.call(inputFileSystem, file);
        if (name === 'readlink') note('link', file as string);
        process.nextTick(callback, null, result);
      } catch (error) {
        process.nextTick(callback, error);
      }
    };
  }
  const last = new Map<string, string | undefined>();
  function note(aspect: Aspect, file: string): void {
    const key = `${aspect}:${file}`;
    noteOwn(aspect, file);
    if (last.has(key) && last.get(key) !== own[key]) inputFileSystem.purge?.();
    last.set(key, own[key]);
  }
  spyOn(inputFileSystem, note);
}

/** Only for a thread of our own, since it patches `fs` and `process.env`. */
export function recordAllReads(): void {
  spyOn(fs, noteShared);
  spyOn(fs.promises, noteShared);
  syncBuiltinESMExports();
  const noteVariable = (name: string | symbol): void => {
    if (typeof name === 'string' && !VOLATILE.test(name)) noteShared('env', name);
  };
  process.env = new Proxy(process.env, {
    get: (env, name) => (noteVariable(name), Reflect.get(env, name)),
    has: (env, name) => (noteVariable(name), Reflect.has(env, name)),
    set: (env, name, value) => Reflect.set(env, name, value),
  });
}
