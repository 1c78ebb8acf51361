// What the application's own files ask for. Next.js finds its entries by their names, so every file counts.
import path from 'node:path';
import {
  type CompilerOptions,
  type Context,
  IgnoreRules,
  installFolders,
  isPackageRequest,
  type Mention,
  type Origin,
  outlineOf,
  packageOf,
  Resolver,
} from '#kit';
import {
  compilerOptionsOf,
  filesUnder,
  listFolder,
  originAt,
  readText,
  relativePath,
  SCRIPT,
  STYLESHEET,
} from '#kit/project';
import { escapeRegExp } from './rules/patterns.js';

export interface Use extends Mention {
  from: string;
  /** The request without its query. */
  name: string;
  /** Empty, or with its `?`. */
  query: string;
  /** The file that it means, as far as that can be told. */
  file?: string;
}

const LOCK_FILES = ['package-lock.json', 'npm-shrinkwrap.json', 'yarn.lock', 'pnpm-lock.yaml', 'bun.lock'];
const MAX_BYTES = 2 ** 21;
const NOT_BUILT = /\.(test|spec|stories|cy|d)\.\w+$|[\\/](__tests__|__mocks__|e2e|cypress)[\\/]/;
/** A file that code names without importing it. It is resolved like `url()` in a stylesheet. */
const URL_IN_SCRIPT =
  /new URL\(\s*['"`]([^'"`$]+)['"`]\s*,\s*import\.meta\.url|(?:src|path):\s*['"](\.[^'"]+\.(?:woff2?|[ot]tf|eot))['"]/g;

export class Sources {
  #files?: string[];
  #uses?: Use[];
  readonly compilerOptions: CompilerOptions | undefined;
  readonly #resolver: Resolver;

  constructor(
    readonly context: Context,
    /** The folder of next.config. */
    readonly root: string,
  ) {
    this.compilerOptions =
      compilerOptionsOf(path.join(root, 'tsconfig.json')) ?? compilerOptionsOf(path.join(root, 'jsconfig.json'));
    const { paths = {}, baseUrl } = this.compilerOptions ?? {};
    this.#resolver = new Resolver({
      root,
      alias: paths,
      modules: baseUrl ? [baseUrl] : [],
      extensions: [],
      browser: false,
    });
  }

  get files(): string[] {
    if (!this.#files) {
      const ignored = new IgnoreRules(this.root, [this.root], []);
      this.#files = filesUnder(
        this.root,
        (folder) => !ignored.byGit(folder, true) && folder !== path.join(this.root, 'out'),
      );
    }
    return this.#files;
  }

  get code(): string[] {
    const isBuilt = (file: string): boolean =>
      !NOT_BUILT.test(this.relative(file).replace(/^/, '/')) &&
      !/^public\/|^[^/]*\.config\.\w+$/.test(this.relative(file));
    return this.files.filter(
      (file) => (SCRIPT.test(file) || STYLESHEET.test(file) || file.endsWith('.mdx')) && isBuilt(file),
    );
  }

  get uses(): Use[] {
    if (this.#uses) return this.#uses;
    this.#uses = [];
    // The stylesheets of packages join as they are found.
    const pending = new Set(this.code);
    for (const from of pending) {
      for (const use of this.#usesIn(from)) {
        this.#uses.push(use);
        if (use.file && STYLESHEET.test(use.file)) pending.add(use.file);
      }
    }
    return this.#uses;
  }

  textOf(file: string): string {
    return readText(file, MAX_BYTES) ?? '';
  }

  relative(file: string): string {
    return relativePath(this.root, file);
  }

  placeOf(path: string, offset: number): Origin | undefined {
    const file = this.context.project.workspace.read(path);
    return file && originAt(file, offset);
  }

  /** The file that a request gives from the project's folder. */
  resolve(request: string): string | undefined {
    const found = this.#resolver.resolve(request, this.root);
    return found.kind === 'file' ? found.file : undefined;
  }

  /** Undefined when there is neither an install nor a lock file to tell by. */
  hasPackage(request: string): boolean | undefined {
    const name = packageOf(request);
    const { plan, project } = this.context;
    if (plan.current(name, true) || this.#resolver.packageFolder(name, this.root)) return true;
    const folders = installFolders(project.root);
    const locks = folders.flatMap((folder) => LOCK_FILES.flatMap((each) => readText(path.join(folder, each)) ?? []));
    // pnpm keeps the packages of packages out of sight, so the lock file has the last word.
    const listed = new RegExp(
      `node_modules/${escapeRegExp(name)}":|(^ {0,2}['"/]?|\\[")${escapeRegExp(name)}[@/]`,
      'm',
    );
    if (locks.some((text) => listed.test(text))) return true;
    return locks.length > 0 || folders.some((folder) => listFolder(path.join(folder, 'node_modules')).length > 0)
      ? false
      : undefined;
  }

  #usesIn(from: string): Use[] {
    const text = this.textOf(from);
    const isSheet = STYLESHEET.test(from);
    const { mentions } = from.endsWith('.mdx')
      ? outlineOf(
          'x.js',
          text.replace(/^(?!import |export ).+/gm, (line) => ' '.repeat(line.length)),
        )
      : outlineOf(from, text);
    const named = isSheet
      ? []
      : [...text.matchAll(URL_IN_SCRIPT)].filter((match) => match[1] ?? text.includes('next/font/local'));
    return [
      ...mentions,
      ...named.map((match): Mention => ({ request: match[1] ?? match[2] ?? '', offset: match.index, form: 'url' })),
    ].flatMap((mention) => {
      const [, name = '', query = ''] = /^(#?[^?#]*)(\?[^#]*)?/.exec(mention.request) ?? [];
      // Such a URL is served from public/, and no bundler looks at it.
      if (mention.form === 'url' && name.startsWith('/')) return [];
      const use = { ...mention, from, name, query };
      if (!mention.context) return { ...use, file: this.#fileOf(use, isSheet) };
      const folder = this.#resolver.resolve(name, path.dirname(from), 'folder');
      const { pattern } = mention.context;
      const inside = (file: string): boolean =>
        folder.kind === 'file' &&
        file.startsWith(folder.file + path.sep) &&
        pattern.test(`./${relativePath(folder.file, file)}`);
      return this.files.filter(inside).map((file) => ({ ...use, file }));
    });
  }

  #fileOf({ name, from, form }: Use, isSheet: boolean): string | undefined {
    const requests = isSheet || form === 'url' ? [`./${name}`, name.replace(/^~(?!\/)/, '')] : [name];
    for (const request of requests) {
      // Scripts of packages are never read, so they need not be found.
      if (
        !isSheet &&
        isPackageRequest(request) &&
        this.context.plan.has(packageOf(request)) &&
        !/\/.*\.\w+$/.test(request)
      )
        return undefined;
      const found = this.#resolver.resolve(request, path.dirname(from), isSheet && form !== 'url' ? 'style' : 'script');
      if (found.kind === 'file') return found.file;
    }
    // Behind an alias of the hook's, or a Sass variable, the end of the path still tells.
    const tail = /[^/]+\.\w+$/.exec(name)?.[0];
    return tail === undefined || this.context.plan.has(packageOf(name))
      ? undefined
      : this.files.find((file) => path.basename(file) === tail);
  }
}
