// Which loaders Turbopack runs, and with which options.
import path from 'node:path';
import {
  type Entry,
  findExpression,
  type Guard,
  isOpaque,
  loaderNameOf,
  type NewValue,
  NOT_PLAIN,
  toPlain,
  type Value,
} from '#kit';
import { entriesIn, formIn, knownIn } from '../branches.js';
import { portable } from '../portable.js';
import { type Translation, Untranslatable } from '../translation.js';

export interface Loader {
  /** A package, or a path from the project. */
  request: string;
  package?: string;
  options: Record<string, unknown>;
  written: NewValue;
}

/** Without options, these do what Turbopack does by itself. */
const BUILT_IN =
  /^(next-swc|next-babel|babel|ts|swc|esbuild|css|style|postcss|sass|resolve-url|json)-loader$|^mini-css-extract-plugin$/;
/** These only serve webpack, whatever their options. */
const IDLE = /^(cache|thread|source-map)-loader$/;
const IDLE_OPTIONS = /^(cacheDirectory|cacheCompression|transpileOnly|sourceMap|importLoaders)$/;

const NEEDS_WEBPACK: Record<string, string> = {
  'url-loader': "Turbopack inlines no files; if a URL will do, write `type: 'asset/resource'`",
  'worker-loader': "it runs a compiler of its own; write `new Worker(new URL('./x.js', import.meta.url))`",
  'workerize-loader': "it runs a compiler of its own; write `new Worker(new URL('./x.js', import.meta.url))`",
  'node-loader': 'it emits files; load the addon from a package in `serverExternalPackages`',
  'nextjs-node-loader': 'it emits files; load the addon from a package in `serverExternalPackages`',
  'svg-sprite-loader': "it works through webpack's compiler",
  'responsive-loader': 'it emits files',
};
const MISSING_API = /\.(emitFile|loadModule|_compilation|_compiler|fs\.\w+Sync)\b/;

export const isBuiltIn = ({ package: name = '', options }: Loader): boolean =>
  IDLE.test(name) || (BUILT_IN.test(name) && Object.keys(options).every((key) => IDLE_OPTIONS.test(key)));

/** In webpack's order, which is Turbopack's too. */
export function readLoaders(t: Translation, use: Value, when: Guard, options?: Entry): Loader[] {
  const given = formIn(use, when);
  if (given.kind === 'external' && given.package === 'mini-css-extract-plugin')
    return [{ request: given.package, package: given.package, options: {}, written: given.package }];
  const form = knownIn(use, when, 'a loader');
  if (form.kind === 'array') return entriesIn(form, when).flatMap(({ value }) => readLoaders(t, value, when));
  if (form.kind === 'object') {
    const entries = entriesIn(form, when);
    const loader = entries.find(({ key }) => key === 'loader');
    if (loader)
      return readLoaders(
        t,
        loader.value,
        when,
        entries.find(({ key }) => key === 'options'),
      );
  }
  if (form.kind !== 'primitive') throw new Untranslatable('its loaders are chosen by a function');
  if (!form.value) return [];
  const text = form.request ?? String(form.value);
  if (/[?!]/.test(text))
    throw new Untranslatable(
      `\`${text}\` has its options in a query`,
      'Write them as `options`, and run the migration again.',
    );
  const request = path.isAbsolute(text) ? `./${t.sources.relative(text)}`.replace('./..', '..') : text;
  const why = NEEDS_WEBPACK[loaderNameOf(request, false).package ?? ''];
  if (why) throw new Untranslatable(`\`${request}\` cannot be kept, as ${why}`);
  const data = options && dataOf(options.value, when, request);
  const loader = { request, package: loaderNameOf(request, false).package, options: Object(data) as Loader['options'] };
  if (!options || Object.keys(loader.options).length === 0) return [{ ...loader, written: request }];
  const source = findExpression(options);
  const isFixed = toPlain(options.value) !== NOT_PLAIN;
  const moved = source && isFixed ? portable(t, source) : undefined;
  if (moved === undefined && JSON.stringify(data).includes(JSON.stringify(t.sources.root).slice(1, -1)))
    throw new Untranslatable(
      `the options of \`${request}\` hold a path that is worked out inside the hook`,
      'Move the options to a constant above the settings, and run the migration again.',
    );
  return [{ ...loader, written: { loader: request, options: moved ?? (data as NewValue) } }];
}

/** Next.js refuses options that do not survive a trip through JSON. */
function dataOf(value: Value, when: Guard, loader: string): unknown {
  const form = formIn(value, when);
  if (form.kind === 'primitive' && form.value !== undefined) return form.value;
  if (form.kind === 'array') return entriesIn(form, when).map((item) => dataOf(item.value, when, loader));
  if (form.kind === 'object' && !form.prototype && !form.model) {
    knownIn(form, when, `the options of \`${loader}\``);
    return Object.fromEntries(entriesIn(form, when).map((entry) => [entry.key, dataOf(entry.value, when, loader)]));
  }
  const what = isOpaque(form)
    ? `\`${form.identity.name}\``
    : { regexp: 'a RegExp', function: 'a function', primitive: '`undefined`', object: 'an instance' }[form.kind];
  throw new Untranslatable(
    `the options of \`${loader}\` hold ${what}, and Turbopack takes only JSON`,
    `Move them to that loader's own config file, or to a loader of the project's that calls \`${loader}\` with its own \`getOptions\`. Then run the migration again.`,
  );
}

export function checkRuns(t: Translation, loader: Loader): void {
  const { request, package: name = '' } = loader;

  if (BUILT_IN.test(name) && name !== 'babel-loader' && name !== 'esbuild-loader')
    throw new Untranslatable(
      `Turbopack does the work of \`${request}\` itself, without its options`,
      'Move them to `sassOptions`, postcss.config.js or tsconfig.json, take the rule out, and run the migration again.',
    );
  // The entry file of a package often guards such calls, so only the project's own loaders are held to this.
  const used = MISSING_API.exec(codeOf(t, loader))?.[1];
  if (used && (!name || /^(emitFile|loadModule)$/.test(used)))
    throw new Untranslatable(`\`${request}\` uses \`this.${used}\`, which Turbopack does not give a loader`);
}

function codeOf({ sources }: Translation, { request }: Loader): string {
  const file = sources.resolve(request);
  return file ? sources.textOf(file) : '';
}

/** Whether the code that a loader returns is CommonJS. */
export function givesCommonJs(t: Translation, loader: Loader): boolean {
  if (typeof loader.options.esModule === 'boolean') return !loader.options.esModule;
  if (/^(raw-loader|@svgr\/webpack|yaml-loader|html-loader|@mdx-js\/loader)$/.test(loader.package ?? '')) return false;
  const code = codeOf(t, loader);
  if (code) return /['"`][^'"`\n]*module\.exports\s*=/.test(code) && !/['"`][^'"`\n]*export (default|const)/.test(code);
  return /^(graphql-tag|svg-inline-loader|svg-url-loader|json5?-loader|toml-loader|csv-loader|js-yaml-loader|frontmatter-markdown-loader|webpack-glsl-loader|ts-shader-loader)$/.test(
    loader.package ?? '',
  );
}
