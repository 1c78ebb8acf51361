import type { Node } from '@babel/types';
import path from 'node:path';
import type { Subject } from '../../rules/conditions.js';
import { isInNodeModules } from '../../source/paths.js';
import { type Origin, SourceFile } from '../../source/source-file.js';
import { isPackageRequest, packageOf } from '../../values/requests.js';
import { globalsIn, type NodeGlobal } from './globals.js';
import { buildGraph, type Edge, type Graph, type Module, type Parts, type Roots } from './graph.js';
import type { ImportForm, Oddity } from './mention.js';
import { blocksOf, COMPONENT, SCRIPT } from './outline.js';
import { exportOf, Resolver, type ResolveSettings } from './resolver.js';

/** A place in the application or in a package that it imports. */
export interface Use {
  file: string;
  /** To report it at. */
  readonly at: Origin;
}

export interface Import extends Use, Parts {
  /** As written. */
  request: string;
  form: ImportForm;
  /** For `named`, the names. */
  names?: string[];
  /** For HTML, such as `img:src`. */
  attribute?: string;
  /** The file it leads to or, when that is not `found`, would lead to: the path to hold against rules. */
  resource: string;
  found: boolean;
}

export interface GlobalUse extends Use {
  name: NodeGlobal;
  /** Such as `process.env.API_URL`. */
  expression: string;
}

/** A place in a file that is not parsed. */
export function originAt(file: SourceFile, offset: number): Origin {
  const { line, column } = file.locate(offset);
  const position = { line, column: column - 1, index: offset };
  const loc = { start: position, end: position, filename: file.path, identifierName: undefined };
  return { file, node: { type: 'Noop', start: offset, end: offset, loc } satisfies Node };
}

function useOf<T extends object>(module: Module, offset: number, fields: T): T & Use {
  return {
    ...fields,
    file: module.path,
    get at() {
      return originAt((module.source ??= new SourceFile(module.path, module.text)), offset);
    },
  };
}

/** What one build bundles. Each fact is worked out when it is first asked for; no file is ever changed. */
export class Application {
  readonly #resolver: Resolver;
  readonly #graphs = new Map<boolean, Graph>();
  #imports?: Import[];
  #allImports?: Import[];
  #requests?: (Subject & { made: Import })[];
  #byFile?: Map<string, Import[]>;

  constructor(
    settings: ResolveSettings,
    private readonly roots: Roots,
    private readonly cache = new Map<string, Module | undefined>(),
  ) {
    this.#resolver = new Resolver(settings);
  }

  /** Whether the entries could not be followed, so that the source folders stand in for them. */
  get guessed(): boolean {
    return this.#graph(false).guessed;
  }

  /** The project's own scripts, stylesheets and pages. With none, nothing is known of the application. */
  get files(): string[] {
    return [...this.#graph(false).modules.keys()];
  }

  /** Every request in the project's own files, those in `url()` and HTML attributes included. */
  get imports(): Import[] {
    return (this.#imports ??= this.#graph(false).edges.map((edge) => this.#importOf(edge)));
  }

  importsIn(file: string): Import[] {
    if (!this.#byFile) {
      this.#byFile = new Map();
      for (const each of this.imports)
        if (!this.#byFile.get(each.file)?.push(each)) this.#byFile.set(each.file, [each]);
    }
    return this.#byFile.get(file) ?? [];
  }

  /** The imports that go through the config's rules, as those see them. */
  get requests(): (Subject & { made: Import })[] {
    return (this.#requests ??= this.imports.flatMap((made) => {
      const { resource, query, file, prefix, found, target } = made;
      // A package that is not installed leads to a script, whatever its name ends in.
      if (prefix !== '' || (!found && isInNodeModules(resource) && !target.includes('/'))) return [];
      return { path: found || path.extname(resource) ? resource : `${resource}.js`, query, issuer: file, made };
    }));
  }

  /** Like `imports`, with those inside installed packages. Slower. */
  get allImports(): Import[] {
    return (this.#allImports ??= this.#graph(true).edges.map((edge) => this.#importOf(edge)));
  }

  /** Requests such as `raw-loader!./a.txt`. */
  get inlineRequests(): Import[] {
    return this.imports.filter(({ loaders }) => loaders.length > 0);
  }

  /** `url(/a.png)` in stylesheets and, with `attribute` set, `src="/a.png"` in pages. */
  get rootUrls(): Import[] {
    return this.imports.filter(
      ({ form, request }) => (form === 'url' || form === 'stylesheet') && request.startsWith('/'),
    );
  }

  /** Declared packages that are imported but not installed, so that their needs are not known. */
  get unreadPackages(): string[] {
    const missing = this.#graph(false).edges.filter(
      ({ resolution, target, mention }) =>
        resolution.kind === 'missing' && isPackageRequest(target) && !['url', 'stylesheet'].includes(mention.form),
    );
    return [...new Set(missing.map(({ target }) => packageOf(target)))]
      .filter((name) => this.roots.isDeclared(name))
      .sort();
  }

  /** Node's modules by the name they are asked for, installed packages included. Own files come first. */
  coreModules(): Map<string, Import[]> {
    const uses = new Map<string, Import[]>();
    for (const edge of ownFirst(this.#graph(true).edges, ({ from }) => from.path)) {
      if (edge.resolution.kind !== 'core') continue;
      const use = this.#importOf(edge);
      if (!uses.get(edge.resolution.name)?.push(use)) uses.set(edge.resolution.name, [use]);
    }
    return uses;
  }

  /** The first match of a pattern in the bundled text; with `inPackages`, in that of installed packages too. */
  search(pattern: RegExp, { inPackages = false } = {}): Use | undefined {
    for (const module of this.#graph(inPackages).modules.values()) {
      const offset = module.text.search(pattern);
      if (offset >= 0) return useOf(module, offset, {});
    }
    return undefined;
  }

  /** Uses of `process`, `Buffer` and `setImmediate`, installed packages included, that `isDefined` does not cover. */
  globals(isDefined: (expression: string) => boolean): GlobalUse[] {
    return ownFirst([...this.#graph(true).modules.values()], (module) => module.path).flatMap((module) => {
      const script = SCRIPT.test(module.path)
        ? module.text
        : COMPONENT.test(module.path) && blocksOf(module.text, 'script');
      module.globals ??= script ? globalsIn(module.path, script) : [];
      return module.globals
        .filter(({ expression }) => !isDefined(expression))
        .map(({ offset, ...fields }) => useOf(module, offset, fields));
    });
  }

  /** The first place where a script has this text, installed packages included. */
  find(text: string): Use | undefined {
    const module = [...this.#graph(true).modules.values()].find(
      (each) => SCRIPT.test(each.path) && each.text.includes(text),
    );
    return module && useOf(module, module.text.indexOf(text), {});
  }

  oddities(kind: Oddity, { inPackages = false } = {}): Use[] {
    return [...this.#graph(inPackages).modules.values()].flatMap((module) =>
      module.oddities.filter((oddity) => oddity.kind === kind).map(({ offset }) => useOf(module, offset, {})),
    );
  }

  /** Imports without a file ending in files that webpack 5 takes for strict ES modules, installed packages included. */
  underspecifiedImports(): Import[] {
    const edges = this.#graph(true).edges.filter(({ from, mention, resolution, target }) => {
      if (/^require|^url$|^stylesheet$/.test(mention.form) || mention.context || !this.isStrictModule(from.path))
        return false;
      if (resolution.kind === 'core' || resolution.kind === 'ignored') return false;
      const isDeep = isPackageRequest(target) && target !== packageOf(target);
      if (
        isPackageRequest(target) &&
        (!isDeep || resolution.kind === 'missing' || this.#exportsOf(target, from) !== undefined)
      )
        return false;
      return resolution.kind === 'file'
        ? path.basename(resolution.file) !== path.basename(target)
        : target.startsWith('.') && !path.extname(target);
    });
    return ownFirst(edges, ({ from }) => from.path).map((edge) => this.#importOf(edge));
  }

  /** Imports of paths that the installed package's `exports` does not offer. */
  unexportedImports(): Import[] {
    const edges = this.#graph(false).edges.filter(({ from, mention, resolution, target }) => {
      if (resolution.kind !== 'file' || !isInNodeModules(resolution.file) || !isPackageRequest(target)) return false;
      if (mention.form === 'url' || mention.form === 'stylesheet' || mention.context) return false;
      const exports = this.#exportsOf(target, from);
      const subpath = `.${target.slice(packageOf(target).length)}`;
      return exports != null && subpath !== '.' && !exportOf(exports, subpath, this.#resolver.settings.browser);
    });
    return edges.map((edge) => this.#importOf(edge));
  }

  isStrictModule(file: string): boolean {
    return (
      file.endsWith('.mjs') ||
      (file.endsWith('.js') && this.#resolver.describe(path.dirname(file))?.data.type === 'module')
    );
  }

  /** The text of a file that some fact has read. */
  textOf(file: string): string {
    return this.cache.get(file)?.text ?? '';
  }

  #exportsOf(request: string, from: Module): unknown {
    const folder = this.#resolver.packageFolder(packageOf(request), path.dirname(from.path));
    return folder === undefined ? undefined : this.#resolver.describe(folder)?.data.exports;
  }

  #graph(intoPackages: boolean): Graph {
    let graph = this.#graphs.get(intoPackages);
    if (!graph)
      this.#graphs.set(intoPackages, (graph = buildGraph(this.#resolver, this.roots, this.cache, intoPackages)));
    return graph;
  }

  #importOf({ from, mention, resolution, ...parts }: Edge): Import {
    const { request, form, names, attribute, offset } = mention;
    const target = parts.target.replace(/^~/, '');
    const isPackage = isPackageRequest(target) && (form !== 'url' || target !== parts.target);
    const base = isPackage ? path.join(this.#resolver.settings.root, 'node_modules') : path.dirname(from.path);
    const resource = resolution.kind === 'file' ? resolution.file : path.resolve(base, target);
    return useOf(from, offset, {
      ...parts,
      request,
      form,
      names,
      attribute,
      resource,
      found: resolution.kind === 'file',
    });
  }
}

function ownFirst<T>(items: T[], fileOf: (item: T) => string): T[] {
  const isOwn = (item: T): boolean => !isInNodeModules(fileOf(item));
  return [...items.filter(isOwn), ...items.filter((item) => !isOwn(item))];
}
