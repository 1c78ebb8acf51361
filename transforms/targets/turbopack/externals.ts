// `config.externals`.
import { isBuiltin } from 'node:module';
import {
  ALWAYS,
  and,
  asWritten,
  type Definite,
  entriesOf,
  type Entry,
  type Guard,
  isPackageRequest,
  NEVER,
  packageOf,
  presentOptions,
  toPlain,
} from '#kit';
import type { Redirect } from './aliases.js';
import { inRuntime, testFor } from './branches.js';
import type { Change } from './changes.js';
import { excerpt, type Translation, Untranslatable } from './translation.js';

/** Their users load them inside a `try`, and would take an empty module for the real one. */
const OPTIONAL = /^(bufferutil|utf-8-validate|encoding|pino-pretty|supports-color|fsevents|pg-native)$/;

export function translateExternals(t: Translation, { entry, value, when, kind }: Change): Redirect[] {
  if (kind === 'removed') return [];
  const read = (item: Entry, form: Definite, within: Guard): Redirect[] => {
    if (form.kind === 'unknown' && form.host) return [];
    if (form.kind === 'primitive') return form.value ? external(t, String(form.value), undefined, item, within) : [];
    if (
      form.kind === 'array' ||
      (form.kind === 'object' &&
        (!form.rest ||
          /array spread/.test(form.rest.value.kind === 'unknown' ? form.rest.value.reason : '') ||
          asWritten(form.rest.when) === NEVER))
    ) {
      return (form.kind === 'array' ? form.items : entriesOf(form)).flatMap((inner) =>
        presentOptions(inner.value, and(within, asWritten(inner.when))).flatMap((option) =>
          form.kind === 'array'
            ? read(inner, option.value, option.when)
            : external(t, inner.key, option.value, inner, option.when),
        ),
      );
    }
    const why = new Untranslatable(
      'Turbopack takes only the names of packages',
      'List those in `serverExternalPackages`, take it out of the hook, and run the migration again.',
    );
    t.manual(item, `the external ${excerpt(form.origin ?? item.site)}`, why);
    return [];
  };
  return read(entry, value, when);
}

function external(t: Translation, request: string, as: Definite | undefined, entry: Entry, when: Guard): Redirect[] {
  const subject = `the external \`${request}\``;
  const { builds } = t.evaluation;
  const empty = (within: Guard): Redirect[] =>
    within === NEVER ? [] : [{ request, target: false, when: within, entry, subject, isPrefix: false }];
  const redirects = t.attempt(entry, subject, () => {
    const target = as && toPlain(as);
    if (target === '{}') return empty(when);
    const loads = typeof target === 'string' && target.replace(/^(node-)?(commonjs2?|module|import) /, '') === request;
    if (as && !loads) throw new Untranslatable('Turbopack cannot map a request to a global or to another name');
    const inBrowser = and(when, builds.browser);
    const [onServer, isThere] = [inRuntime(when, builds, 'node'), isBuiltin(request) || t.sources.hasPackage(request)];
    const user =
      inBrowser !== NEVER &&
      !target?.toString().includes(' ') &&
      /^[\w$]+$/.test(request) &&
      t.sources.uses.find(({ name, from }) => name === request && isForBrowser(t, from));
    if (user)
      throw new Untranslatable(
        `in the browser, ${t.sources.relative(user.from)} gets a global for it, and Turbopack has no such externals`,
      );
    if (isBuiltin(request)) {
      if (inBrowser === NEVER) t.unnecessary(entry, subject, "Node's own modules are never bundled");
      return empty(inBrowser);
    }
    if (!isThere && OPTIONAL.test(request) && isThere !== undefined) {
      t.unnecessary(entry, subject, 'the package is not installed, and its users load it inside a `try`');
      return [];
    }
    if (isThere === undefined && !OPTIONAL.test(request))
      throw new Untranslatable(
        'Turbopack has to find an external package, and nothing tells whether this one is there',
        'Install the dependencies, and run the migration again.',
      );
    if (isThere === false) {
      t.note(
        entry,
        `\`${request}\` is not installed, and Turbopack builds only with externals that it finds. Loading it threw, and now gives an empty module.`,
      );
      return empty(when);
    }
    if (onServer !== NEVER) keepOutOfServer(t, request, entry, subject, onServer);
    return empty(OPTIONAL.test(request) && onServer !== NEVER ? NEVER : inBrowser);
  });
  return redirects ?? [];
}

function isForBrowser({ sources }: Translation, file: string): boolean {
  return (
    /^\s*['"]use client['"]/m.test(sources.textOf(file)) ||
    /^(src\/)?(pages\/(?!api\/)|components\/)/.test(sources.relative(file))
  );
}

function keepOutOfServer(t: Translation, request: string, entry: Entry, subject: string, when: Guard): void {
  if (!isPackageRequest(request)) throw new Untranslatable('`serverExternalPackages` takes only packages');
  const name = packageOf(request);
  const lists = (key: string): boolean =>
    t.existing(key).some((list) => list.kind === 'array' && list.items.some(({ value }) => toPlain(value) === name));
  if (lists('serverExternalPackages')) return t.unnecessary(entry, subject, '`serverExternalPackages` has it already');
  if (lists('transpilePackages'))
    throw new Untranslatable(
      'Next.js refuses a package that is in both `transpilePackages` and `serverExternalPackages`',
    );
  if (!t.settings.some(({ path, value }) => path[0] === 'serverExternalPackages' && value === name))
    t.settings.push({
      path: ['serverExternalPackages'],
      value: name,
      isItem: true,
      only: when === ALWAYS ? undefined : testFor(t, when),
      from: entry,
    });
  t.translated(entry, subject, 'serverExternalPackages');
}
