// `config.resolve`.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { and, NEVER, NEXT_EXTENSIONS, toPlain } from '#kit';
import { ownManifest, sectionOf } from '#kit/project';
import { isOwnCopy, type Redirect, targetOf } from './aliases.js';
import { eachBuild, entriesIn, knownIn } from './branches.js';
import type { Change } from './changes.js';
import { type Translation, Untranslatable } from './translation.js';

/** Next.js gives the browser these under either bundler, whatever `resolve.fallback` says. */
const POLYFILLED = new Set(
  'assert buffer constants crypto domain events http https os path process punycode querystring setImmediate stream string_decoder sys timers tty url util vm zlib'.split(
    ' ',
  ),
);
const TURBOPACK_EXTENSIONS = ['.tsx', '.ts', '.jsx', '.js', '.mjs', '.json'];

export function redirectsOf(t: Translation, { path: [, section, key = ''], entry, value, when }: Change): Redirect[] {
  const request = key.replace(/\$$/, '');
  const subject = `the ${section} \`${request}\``;
  const unnecessary = (why: string): [] => (t.unnecessary(entry, subject, why), []);
  const redirects = t.attempt(entry, subject, (): Redirect[] => {
    const mapped = t.sources.compilerOptions?.paths[request];
    // Under webpack those paths came first. Under Turbopack an alias would.
    const isMapped =
      mapped !== undefined &&
      t.sources.uses.every(({ name }) => (name !== request && !name.startsWith(`${request}/`)) || isMappedBy(t, name));
    if (isMapped) return unnecessary('the `paths` of tsconfig.json or jsconfig.json cover it');
    if (value.kind === 'primitive' && value.value === undefined) return [];
    if (t.existing('turbopack', 'resolveAlias', request).length > 0 && value.kind !== 'primitive')
      return unnecessary('`turbopack.resolveAlias` has it already');
    if (section === 'fallback' && POLYFILLED.has(request))
      return unnecessary('Next.js has a polyfill for it, which came first under webpack too');
    const redirect = { request, target: targetOf(t, value), when, entry, subject, isPrefix: key === request };
    if (section === 'fallback') {
      const inBrowser = and(when, t.evaluation.builds.browser);
      if (isBuiltin(request))
        return inBrowser === NEVER ? unnecessary('the server has the real module') : [{ ...redirect, when: inBrowser }];
      const isThere = t.sources.hasPackage(request);
      if (isThere) return unnecessary('the package is there, so the fallback never applied');
      if (isThere === undefined)
        throw new Untranslatable(
          'a fallback applies only to a missing package, and nothing tells whether this one is',
          'Install the dependencies, and run the migration again.',
        );
    }
    if (/^(react|react-dom|next)(\/|$)/.test(request)) {
      if (isOwnCopy(t, request, redirect.target))
        return unnecessary("it names the project's own copy, and an alias would take the App Router's React from it");
      if (t.sources.files.some((file) => /^(src\/)?app\//.test(t.sources.relative(file))))
        throw new Untranslatable('the App Router runs on a React of its own, which an alias would replace');
    }
    return redirect.target === request ? unnecessary('it names the package itself') : [redirect];
  });
  return redirects ?? [];
}

function isMappedBy({ sources }: Translation, name: string): boolean {
  const patterns = Object.keys(Object(sources.compilerOptions?.written.paths) as object);
  return (
    patterns.some((pattern) => pattern === name || (pattern.endsWith('*') && name.startsWith(pattern.slice(0, -1)))) &&
    sources.resolve(name) !== undefined
  );
}

export function translateExtensions(t: Translation, changes: Change[]): void {
  const items = changes.flatMap(({ value }) => (value.kind === 'array' ? value.items : []));
  const at = changes.find(({ entry }) => entry.site)?.entry ?? items.find(({ site }) => site);
  const subject = '`config.resolve.extensions`';
  t.attempt(at, subject, () => {
    const lists = eachBuild(t.evaluation.builds).map((build) => {
      const { value } = changes.find(({ when }) => and(when, build.when) !== NEVER) ?? {};
      if (!value) return NEXT_EXTENSIONS;
      const list = knownIn(value, build.when, 'the list');
      const names =
        list.kind === 'array'
          ? entriesIn(list, build.when).map((item) => toPlain(knownIn(item.value, build.when, 'an item')))
          : [undefined];
      if (!names.every((name) => typeof name === 'string')) throw new Untranslatable('it is not a list of names');
      return [...new Set(names.flatMap((name) => (name === '...' ? ['.js', '.json', '.wasm'] : name)))];
    });
    const [list = NEXT_EXTENSIONS] = lists;
    if (
      changes.length > 1 &&
      changes.some(({ when }) => eachBuild(t.evaluation.builds).every((build) => and(when, build.when) !== build.when))
    )
      throw new Untranslatable('it depends on the environment');
    if (lists.some((other) => other.join() !== list.join()))
      throw new Untranslatable('Turbopack has one list for the browser and the server');
    const [existing] = t.existing('turbopack', 'resolveExtensions');
    if (list.join() === NEXT_EXTENSIONS.join()) {
      if (at) t.unnecessary(at, subject, 'it adds nothing to the default list');
      return existing ? undefined : keepOrder(t);
    }
    if (existing) {
      const theirs = toPlain(existing);
      const added = list.filter((name) => !NEXT_EXTENSIONS.includes(name));
      const isFirst = (names: unknown[], name: string): boolean => names.indexOf(name) < names.indexOf('.js');
      if (
        Array.isArray(theirs) &&
        added.some((name) => !theirs.includes(name) || isFirst(theirs, name) !== isFirst(list, name))
      )
        throw new Untranslatable(
          '`turbopack.resolveExtensions` has another list',
          'Make the two agree, and run the migration again.',
        );
      return t.unnecessary(at, subject, '`turbopack.resolveExtensions` has it already');
    }
    t.settings.push({ path: ['turbopack', 'resolveExtensions'], value: list, from: at });
    t.translated(at, subject, 'turbopack.resolveExtensions');
    if (
      list.some((name) => name.lastIndexOf('.') > 0) &&
      Object.keys(Object(ownManifest(t.context.project)?.data.dependencies) as object).some((name) =>
        /^(expo|react-native-(?!web$))/.test(name),
      )
    )
      throw new Untranslatable(
        "Turbopack does not apply the list inside node_modules, where React Native's packages count on it",
      );
  });
}

/** The two bundlers try the endings in different orders, which matters where two files share a name. */
export function keepOrder(t: Translation): void {
  const files = new Set(t.sources.code);
  const pick = (stem: string, order: string[]): string | undefined => order.find((ending) => files.has(stem + ending));
  const stem = [...files]
    .map((file) => file.replace(/\.\w+$/, ''))
    .find((each) => pick(each, NEXT_EXTENSIONS) !== pick(each, TURBOPACK_EXTENSIONS));
  if (stem === undefined) return;
  t.settings.push({ path: ['turbopack', 'resolveExtensions'], value: NEXT_EXTENSIONS });
  t.translated(
    t.home,
    `webpack's order of endings, which picks ${t.sources.relative(stem)}${pick(stem, NEXT_EXTENSIONS)},`,
    'turbopack.resolveExtensions',
  );
}

/** Turbopack ignores it, so it matters whether an import counts on it. */
export function checkExtensionAlias(t: Translation, at: Change['entry'], subject: string): void {
  t.attempt(at, subject, () => {
    const use = t.sources.uses.find(
      ({ name, file }) =>
        /\.[cm]?jsx?$/.test(name) &&
        /^[.@~#]/.test(name) &&
        (file ? path.extname(file) !== path.extname(name) : name.startsWith('.')),
    );
    const sibling = [...sectionOf(ownManifest(t.context.project), 'dependencies')].find(([, range]) =>
      range.startsWith('workspace:'),
    );
    const next = 'Leave the endings out of such imports, take this out, and run the migration again.';
    if (use)
      throw new Untranslatable(
        `${t.sources.relative(use.from)} imports \`${use.name}\`, which is no file, and Turbopack has no such setting`,
        next,
      );
    if (sibling)
      throw new Untranslatable(
        `Turbopack has no such setting, and the sources of \`${sibling[0]}\` may count on it`,
        next,
      );
    t.unnecessary(at, subject, 'no import of the project names a file by another ending');
  });
}

export function translateModules(t: Translation, { entry, value, kind }: Change): void {
  const subject = '`config.resolve.modules`';
  const { root, compilerOptions } = t.sources;
  const folder = value.kind === 'primitive' ? path.resolve(root, String(value.value)) : undefined;
  if (kind === 'removed') return;
  if (folder === path.join(root, 'node_modules'))
    return t.unnecessary(entry, subject, 'Turbopack looks in node_modules by itself');
  if (folder && folder === compilerOptions?.baseUrl)
    return t.unnecessary(entry, subject, '`baseUrl` in tsconfig.json or jsconfig.json names the same folder');
  t.manual(
    entry,
    subject,
    new Untranslatable(
      'Turbopack has no such list',
      'Set `baseUrl` or `paths` in tsconfig.json or jsconfig.json, take it out of the hook, and run the migration again.',
    ),
  );
}
