// Enough of webpack's resolution to follow an application's imports without loading webpack.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { foldersUp, isInNodeModules, isInside, realPath } from '../../source/paths.js';
import { statOf } from '../../source/workspace.js';
import { isPackageRequest, packageOf } from '../../values/requests.js';
import { isRecord, readJson } from '../read.js';

export interface ResolveSettings {
  root: string;
  /** A key that ends in `$` matches exactly. `false` is an empty module, or a target that cannot be known. */
  alias: Record<string, string | false>;
  /** Besides node_modules: absolute folders, and names to look for in each parent folder. */
  modules: string[];
  extensions: string[];
  /** Whether packages' `browser` fields count. */
  browser: boolean;
}

/** `core`: one of Node's modules. `ignored`: nothing is bundled for it. */
export type Resolution =
  { kind: 'file'; file: string } | { kind: 'core'; name: string } | { kind: 'ignored' | 'missing' };

export interface Description {
  folder: string;
  data: Record<string, unknown>;
}

const USUAL_EXTENSIONS = ['.js', '.mjs', '.json', '.jsx', '.ts', '.tsx', '.vue', '.wasm'];
const STYLE_EXTENSIONS = ['.scss', '.sass', '.less', '.styl', '.css'];
const MISSING: Resolution = { kind: 'missing' };
const IGNORED: Resolution = { kind: 'ignored' };

export class Resolver {
  readonly #kinds = new Map<string, 'file' | 'folder' | undefined>();
  readonly #manifests = new Map<string, Record<string, unknown> | undefined>();
  readonly #resolved = new Map<string, Resolution>();
  readonly #extensions: string[];

  constructor(readonly settings: ResolveSettings) {
    this.#extensions = [...new Set([...settings.extensions, ...USUAL_EXTENSIONS])].filter(Boolean);
  }

  /** With `as: 'folder'`, the result's `file` is a folder. */
  resolve(request: string, folder: string, as: 'script' | 'style' | 'folder' = 'script'): Resolution {
    const key = `${as} ${folder} ${request}`;
    let resolution = this.#resolved.get(key);
    if (!resolution) this.#resolved.set(key, (resolution = this.#resolve(request, folder, as)));
    return resolution;
  }

  /** The nearest package.json. */
  describe(folder: string): Description | undefined {
    for (const candidate of foldersUp(folder)) {
      const data = this.#manifestIn(candidate);
      if (data) return { folder: candidate, data };
    }
    return undefined;
  }

  /** The folder of an installed package. */
  packageFolder(name: string, from: string): string | undefined {
    const candidates = [...foldersUp(from)].map((folder) => path.join(folder, 'node_modules', name));
    return candidates.find((candidate) => this.#kindOf(candidate) === 'folder');
  }

  #resolve(written: string, folder: string, as: 'script' | 'style' | 'folder'): Resolution {
    const replaced = this.#browserReplacement(folder, (key) => key === written && isPackageRequest(key));
    const request = replaced ?? this.#aliased(written);
    if (request === false) return IGNORED;
    const find = (base: string): Resolution | undefined => {
      const file = as === 'folder' ? this.#kindOf(base) === 'folder' && base : this.#load(base, as);
      return file ? this.#finish(file) : undefined;
    };
    if (/^\.\.?(\/|$)/.test(request) || path.isAbsolute(request)) return find(path.resolve(folder, request)) ?? MISSING;

    // webpack 4 took these names for Node's own even where a package or a folder had the same name.
    if (as === 'script' && isBuiltin(request)) return { kind: 'core', name: request };
    const { modules, root } = this.settings;
    const near = isInNodeModules(folder) ? [] : [...foldersUp(folder)].filter((parent) => isInside(root, parent));
    for (const module of modules) {
      for (const base of path.isAbsolute(module) ? [module] : near.map((parent) => path.join(parent, module))) {
        const found = find(path.join(base, request));
        if (found) return found;
      }
    }
    const name = packageOf(request);
    const installed = this.packageFolder(name, folder);
    if (!installed) return MISSING;
    const exported = exportOf(
      this.#manifestIn(installed)?.exports,
      `.${request.slice(name.length)}`,
      this.settings.browser,
    );
    return (
      (exported ? find(path.join(installed, exported)) : undefined) ??
      find(installed + request.slice(name.length)) ??
      MISSING
    );
  }

  #finish(file: string): Resolution {
    const description = this.describe(path.dirname(file));
    const isThis = (key: string): boolean =>
      description !== undefined &&
      ['', '.js', '/index.js'].some((end) => path.join(description.folder, key + end) === file);
    const replaced = this.#browserReplacement(path.dirname(file), isThis);
    if (replaced === false) return IGNORED;
    const final = (replaced && this.#load(replaced, 'script')) || file;
    // pnpm and workspaces link packages, whose own dependencies lie beside the real folder.
    return { kind: 'file', file: isInNodeModules(final) ? realPath(final) : final };
  }

  #browserReplacement(folder: string, matches: (key: string) => boolean): string | false | undefined {
    const description = this.settings.browser ? this.describe(folder) : undefined;
    if (!description || !isRecord(description.data.browser)) return undefined;
    const target = Object.entries(description.data.browser).find(([key]) => matches(key))?.[1];
    if (typeof target !== 'string') return target === false ? false : undefined;
    return target.startsWith('.') ? path.join(description.folder, target) : target;
  }

  #aliased(request: string): string | false {
    for (const [key, target] of Object.entries(this.settings.alias)) {
      const name = key.replace(/\$$/, '');
      if (request !== name && (name !== key || !request.startsWith(`${name}/`))) continue;
      if (target === false) return false;
      if (!request.startsWith(`${target}/`)) return target + request.slice(name.length);
    }
    return request;
  }

  #load(base: string, as: 'script' | 'style', depth = 0): string | undefined {
    if (this.#kindOf(base) === 'file') return base;
    const extensions = as === 'style' ? STYLE_EXTENSIONS : this.#extensions;
    const stems =
      as === 'style'
        ? [base, path.join(path.dirname(base), `_${path.basename(base)}`)]
        : [base, base.replace(/\.js$/, '')];
    for (const stem of stems) {
      const extension = ['', ...extensions].find((each) => this.#kindOf(stem + each) === 'file');
      if (extension !== undefined) return stem + extension;
    }
    if (depth > 1 || this.#kindOf(base) !== 'folder') return undefined;
    const data = this.#manifestIn(base) ?? {};
    const fields =
      as === 'style' ? ['sass', 'style'] : [...(this.settings.browser ? ['browser'] : []), 'module', 'main'];
    for (const main of [...fields.map((field) => data[field]), 'index']) {
      const file = typeof main === 'string' ? this.#load(path.join(base, main), as, depth + 1) : undefined;
      if (file) return file;
    }
    return undefined;
  }

  #manifestIn(folder: string): Record<string, unknown> | undefined {
    if (!this.#manifests.has(folder)) this.#manifests.set(folder, readJson(path.join(folder, 'package.json')));
    return this.#manifests.get(folder);
  }

  #kindOf(file: string): 'file' | 'folder' | undefined {
    if (!this.#kinds.has(file)) {
      const stats = statOf(file);
      this.#kinds.set(file, stats?.isFile() ? 'file' : stats?.isDirectory() ? 'folder' : undefined);
    }
    return this.#kinds.get(file);
  }
}

/** The file that a package's `exports` gives for a subpath such as `./lib/x`, if any. */
export function exportOf(exports: unknown, subpath: string, browser: boolean): string | undefined {
  const conditions = [
    browser ? 'browser' : 'node',
    'webpack',
    'module',
    'import',
    'require',
    'style',
    'sass',
    'default',
  ];
  const pick = (target: unknown): string | undefined => {
    if (typeof target === 'string') return target;
    const entries = isRecord(target) ? Object.entries(target).filter(([key]) => conditions.includes(key)) : [];
    const options: unknown[] = Array.isArray(target) ? target : entries.map(([, option]) => option);
    return options.map(pick).find(Boolean);
  };
  if (!isRecord(exports) || !Object.keys(exports)[0]?.startsWith('.'))
    return subpath === '.' ? pick(exports) : undefined;
  if (Object.hasOwn(exports, subpath)) return pick(exports[subpath]);
  for (const key of Object.keys(exports).sort((a, b) => b.length - a.length)) {
    const [prefix = '', suffix] = key.replace(/\/$/, '/*').split('*');
    if (suffix === undefined || !subpath.startsWith(prefix) || !subpath.endsWith(suffix)) continue;
    const middle = subpath.slice(prefix.length, subpath.length - suffix.length);
    return pick(exports[key])?.replace(/\*|(?<=\/)$/, () => middle);
  }
  return undefined;
}
