// What each rule has Turbopack do, held against the way in which the application uses its files.
import { isPackageRequest } from '#kit';
import { SCRIPT, STYLESHEET } from '#kit/project';
import type { Use } from '../sources.js';
import { type Translation, Untranslatable } from '../translation.js';
import {
  type Condition,
  conjunctsOf,
  fileLeaf,
  FOREIGN,
  holds,
  leavesOf,
  type Request,
  slashed,
} from './conditions.js';
import { checkRuns, isBuiltIn, type Loader } from './loaders.js';
import { type FlatRule, issuedBy, takesOnlyStylesheets } from './read.js';

export interface Step {
  rule: FlatRule;
  condition: Condition;
  loaders: Loader[];
  /** Turbopack's name for it. `script` is JavaScript, whatever the file is called. */
  type?: 'asset' | 'text' | 'json' | 'bytes' | 'script';
}

const TYPES: Record<string, Step['type']> = {
  'asset/resource': 'asset',
  'asset/source': 'text',
  'asset/bytes': 'bytes',
  json: 'json',
};
const SINCE = { asset: '16.2', bytes: '16.2', text: '16.4', json: '16.4' };

export const requestOf = ({ file, name, query }: Use): Request => ({
  file: slashed(file ?? `/${isPackageRequest(name) ? 'node_modules/' : ''}${name}`),
  query,
});

/** A string says why Turbopack needs no rule. */
export function stepOf(t: Translation, given: FlatRule, requests: Request[]): Step | string {
  const rule = t.has('16.2') ? given : withoutIdleQueries(t, given);
  const matched = requests.filter((request) => holds(rule.condition, request));
  const isAll = (pattern: RegExp): boolean => matched.length > 0 && matched.every(({ file }) => pattern.test(file));
  if (rule.loaders[0]?.request === 'next-image-loader')
    return "Next's own image handling applies wherever no other rule does";
  if (rule.type?.startsWith('webassembly/')) return 'Turbopack loads WebAssembly by itself';
  if (
    takesOnlyStylesheets(rule.issuer) &&
    /^asset/.test(rule.type ?? 'asset') &&
    rule.loaders.every((each) => each.package === 'file-loader')
  )
    return 'Turbopack emits the files that stylesheets name by itself';
  if (rule.type === 'asset' || rule.type === 'asset/inline')
    throw new Untranslatable(
      'Turbopack inlines no files',
      "If a URL will do, change its type to 'asset/resource', and run the migration again.",
    );

  let loaders = rule.loaders.filter((loader) => !isBuiltIn(loader));
  let type = rule.type?.startsWith('javascript/') ? 'script' : TYPES[rule.type ?? ''];
  if (rule.type && !type) throw new Untranslatable(`Turbopack has no type \`${rule.type}\``);
  const fileLoader = loaders[0]?.package === 'file-loader' ? loaders[0] : undefined;
  if (fileLoader) [loaders, type] = [loaders.slice(1), 'asset'];
  if (loaders.some((loader) => loader.package === 'file-loader'))
    throw new Untranslatable('`file-loader` emits files for the loader after it, which Turbopack does not allow');
  // With a query it is a script read as text, which must not be compiled first.
  if (
    loaders.length === 1 &&
    loaders[0]?.package === 'raw-loader' &&
    matched.some(({ file }) => SCRIPT.test(file) || STYLESHEET.test(file))
  )
    [loaders, type] = [[], 'text'];
  for (const loader of loaders) checkRuns(t, loader);

  if (loaders.length === 0 && (!type || type === 'script')) {
    const isKnown = isAll(SCRIPT) || isAll(/\.(css|s[ac]ss|json)$/) || (!type && rule.loaders.length === 0);
    if (isKnown)
      return rule.loaders.length > 0
        ? 'Turbopack does the work of its loaders by itself'
        : 'Turbopack takes such files as they are';
    if (!rule.loaders.some((loader) => /^(json|css|style)-loader$/.test(loader.request))) type = 'script';
    else if (rule.loaders[0]?.request === 'json-loader') type = 'json';
    else throw new Untranslatable('Turbopack takes only .css, .scss and .sass files for stylesheets');
  }
  const isAsked = leavesOf(rule.condition).some(({ query }) => query !== undefined);
  if (
    !isAsked &&
    matched.some(({ file }) => STYLESHEET.test(file)) &&
    !(type === 'text' && !matched.some(({ file }) => /\.css$/.test(file)))
  )
    throw new Untranslatable(
      "a rule for stylesheets turns Next's own off under webpack, and Turbopack has no such switch",
    );
  if (isAsked) t.require('16.2', 'a condition on the query');
  if (type && type !== 'script') t.require(SINCE[type], `the type \`${type}\``);

  const uses = t.sources.uses.filter((use) => holds(rule.condition, requestOf(use)));
  checkImports(t, rule, uses, type, fileLoader);
  if (type === 'asset' && (rule.names || Object.keys(fileLoader?.options ?? {}).some((key) => key !== 'esModule')))
    t.note(
      rule.entry,
      'Turbopack names the files of this rule itself, under /_next/static/media. Imports give the new URLs.',
    );
  return { rule: given, condition: { all: [rule.condition, ...keptOut(t, rule, uses)] }, loaders, type };
}

/** Before 16.2 there is no condition on the query, and one that keeps out a query which no import has is not needed. */
function withoutIdleQueries(t: Translation, rule: FlatRule): FlatRule {
  const isIdle = (part: Condition): boolean =>
    'not' in part && 'query' in part.not && t.sources.uses.every((use) => holds(part, requestOf(use)));
  return { ...rule, condition: { all: conjunctsOf(rule.condition).filter((part) => !isIdle(part)) } };
}

function checkImports(t: Translation, rule: FlatRule, uses: Use[], type: Step['type'], fileLoader?: Loader): void {
  const where = ({ from, name }: Use): string => `\`${name}\` in ${t.sources.relative(from)}`;
  const imports = uses.filter(({ form }) => form !== 'url' && form !== 'stylesheet');
  const stranger = imports.find(({ from }) => !issuedBy(rule.issuer, slashed(from)));
  if (stranger)
    throw new Untranslatable(
      `its \`issuer\` leaves out ${where(stranger)}, and Turbopack cannot ask who imports a file`,
      'Tell the imports apart by a query or a folder, and run the migration again.',
    );
  const wasBare = rule.type === 'asset/source' || rule.loaders[0]?.options.esModule === false;
  const changed = imports.find(
    ({ form }) =>
      (type === 'text' && wasBare && form === 'require') || (fileLoader && !wasBare && form === 'require-default'),
  );
  if (changed)
    throw new Untranslatable(
      `\`require\` of ${where(changed)} would give ${type === 'text' ? '`{ default }` in place of the text' : 'the URL itself, with no `default`'}`,
      'Use `import` there, and run the migration again.',
    );
}

/** Turbopack's rules also take `url()` in a stylesheet, which then points at a script, or at nothing. */
function keptOut(t: Translation, rule: FlatRule, uses: Use[]): Condition[] {
  const files = new Set(uses.flatMap(({ form, file }) => (form === 'url' && file ? file : [])));
  const both = uses.find(({ form, file }) => form !== 'url' && file && files.has(file));
  if (both) {
    const sheet = uses.find(({ form, file }) => form === 'url' && file === both.file) as Use;
    throw new Untranslatable(
      `${t.sources.relative(both.from)} imports ${t.sources.relative(both.file ?? '')}, and ${t.sources.relative(sheet.from)} needs its URL. A rule of Turbopack's would take both`,
      'Give one of them a copy of the file, and run the migration again.',
    );
  }
  const inPackage = (file: string): boolean => FOREIGN.holds({ file: slashed(file), query: '' });
  const isMedia = leavesOf(rule.condition).some(({ endings = [] }) =>
    endings.some((ending) => /^\.(svg|png|jpe?g|gif|webp|woff2?|[ot]tf|eot)$/.test(ending)),
  );
  // The stylesheets of packages that are not installed cannot be read.
  const hasUnread =
    isMedia &&
    t.sources.uses.some(
      ({ name, file, form }) =>
        !file &&
        isPackageRequest(name) &&
        !/^(tailwindcss|tw-animate)/.test(name) &&
        (form === 'stylesheet' ? !name.includes(':') : /[./]s?css(\/|$)/.test(name)),
    );
  const skipsPackages =
    (hasUnread || [...files].some(inPackage)) &&
    !uses.some((use) => use.form !== 'url' && FOREIGN.holds(requestOf(use)));
  const hasIt = conjunctsOf(rule.condition).some((part) => 'not' in part && part.not === FOREIGN);
  const named = [...files].filter((file) => !skipsPackages || !inPackage(file)).sort();
  return [...(skipsPackages && !hasIt ? [FOREIGN] : []), ...named.map((file) => fileLeaf(t, file))].map((leaf) => ({
    not: leaf,
  }));
}
