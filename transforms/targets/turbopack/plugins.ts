// Turbopack has no plugins. A few have a setting that does their work, and a few have no work left.
import { builtinModules } from 'node:module';
import { ALWAYS, and, type Definite, type External, formsAt, formsOf, toPlain, UNDEFINED, writtenOptions } from '#kit';
import { type Redirect, targetOf } from './aliases.js';
import { formIn } from './branches.js';
import type { Change } from './changes.js';
import { type Definition, definitionsIn, writeVariables } from './defines.js';
import { spellingsOf } from './rules/patterns.js';
import { excerpt, type Translation, Untranslatable } from './translation.js';

export interface PluginWork {
  definitions: Definition[];
  redirects: Redirect[];
  /** The plugin that takes `node:` off requests, so that the aliases of Node's modules hold for those too. */
  stripsScheme?: Change;
}

const UNNECESSARY: [RegExp, string][] = [
  [/^tsconfig-paths-webpack-plugin/, 'Turbopack reads `paths` by itself'],
  [/^fork-ts-checker/, '`next build` checks types by itself'],
  [/^(ProgressPlugin|webpackbar|webpack-filter-warnings-plugin|friendly-errors)/, "it only shapes webpack's messages"],
  [/^case-sensitive-paths/, 'Turbopack minds the case of paths by itself'],
  [/^(mini-css-extract-plugin|css-minimizer-webpack-plugin)/, 'Turbopack extracts and minifies stylesheets by itself'],
  [
    /^(optimize\.\w+|HotModuleReplacementPlugin|WatchIgnorePlugin|ids\.\w+)$/,
    'Turbopack splits, names and watches by its own rules',
  ],
  [
    /^webpack-bundle-analyzer/,
    'it reports on webpack alone, and `next analyze` (`next experimental-analyze` before 16.4) takes its place',
  ],
];

const INSTEAD: [RegExp, string][] = [
  [/^copy-webpack-plugin/, 'Put the files in public/, or copy them there before the build'],
  [/^(ProvidePlugin|node-polyfill-webpack-plugin)/, 'Import those modules where they are used'],
  [/^dotenv-webpack/, "Use Next's own .env files, with `env` for what the browser needs"],
  [/^(eslint|stylelint)-webpack-plugin/, 'Run the linter from a script'],
  [/^workbox/, 'Run Workbox from a script after the build'],
  [/^@sentry\//, 'Use `withSentryConfig` from @sentry/nextjs'],
];

/** webpack's own by their members, such as `DefinePlugin`, and others by their packages. */
function nameOf({ call }: External): string {
  const callee = call?.callee;
  if (!callee) return '';
  const isWebpack = callee.package === 'webpack' || callee.request.startsWith('next/dist/compiled/webpack');
  return isWebpack
    ? [callee.request.replace(/^(webpack(\/lib)?|next\/.*)\/?/, ''), ...callee.path]
        .filter((part) => part && part !== 'webpack')
        .join('.')
    : callee.package;
}

export function translatePlugin(t: Translation, change: Change, work: PluginWork): void {
  const { entry, value, when, kind } = change;
  const made = value.origin?.node;
  const label =
    value.origin && made && 'callee' in made
      ? excerpt({ file: value.origin.file, node: made.callee })
      : excerpt(value.origin ?? entry.site);
  const subject =
    kind === 'removed' ? `the change to Next's own plugins in ${excerpt(entry.site)}` : `the plugin ${label}`;
  t.attempt(entry, subject, () => {
    const name = value.kind === 'external' && kind === 'item' ? nameOf(value) : '';
    const why = UNNECESSARY.find(([pattern]) => pattern.test(name))?.[1];
    if (why) return t.unnecessary(entry, subject, why);
    const given = (value.kind === 'external' && value.call?.args) || [];
    const [first = UNDEFINED, second = UNDEFINED] =
      name === 'DefinePlugin' ? [] : given.map((arg) => formIn(arg, when));
    const redirect = (request: string, target: Redirect['target']): Redirect => ({
      request,
      target,
      when,
      entry,
      subject: `${subject} for \`${request}\``,
      isPrefix: false,
    });
    if (name === 'DefinePlugin') {
      const options = writtenOptions(given[0] ?? UNDEFINED, when);
      if (options.some((option) => option.value.kind !== 'object'))
        throw new Untranslatable('its definitions cannot be seen');
      work.definitions.push(
        ...options.flatMap((option) =>
          option.value.kind === 'object' ? definitionsIn(option.value, option.when) : [],
        ),
      );
    } else if (name === 'EnvironmentPlugin' && when === ALWAYS) {
      writeVariables(t, given.flatMap(formsOf), entry);
      t.translated(entry, subject, 'env');
    } else if (name === 'ProvidePlugin' && isProvided(first)) {
      t.unnecessary(entry, subject, 'Turbopack gives the browser `Buffer` and `process` by itself');
    } else if (name === 'IgnorePlugin') {
      const [context] = formsAt(first, 'contextRegExp');
      if (context?.kind === 'regexp' && /moment/.test(context.value.source))
        return t.unnecessary(entry, subject, "it only saves the size of Moment's locales");
      const requests = context ? undefined : requestsOf(formsAt(first, 'resourceRegExp')[0] ?? first);
      if (!requests)
        throw new Untranslatable(
          'an alias takes only exact requests',
          'Set each to `false` in `turbopack.resolveAlias`, take it out of the hook, and run the migration again.',
        );
      work.redirects.push(...requests.map((request) => redirect(request, false)));
      t.note(
        entry,
        `Loading \`${requests.join('`, `')}\` threw under ${label}, and gives an empty module under Turbopack. Code that tries it inside a \`try\` will take it for present.`,
      );
    } else if (name === 'NormalModuleReplacementPlugin' && stripsScheme(first, second)) {
      work.stripsScheme = change;
    } else if (name === 'NormalModuleReplacementPlugin' && second.kind === 'primitive' && requestsOf(first)) {
      work.redirects.push(...(requestsOf(first) ?? []).map((request) => redirect(request, targetOf(t, second))));
    } else {
      const instead =
        INSTEAD.find(([pattern]) => pattern.test(name))?.[1] ??
        'Do its work in a script around the build, or in `compiler.runAfterProductionCompile`';
      throw new Untranslatable(
        'Turbopack runs no webpack plugins',
        `${instead}. Then take it out of the hook, and run the migration again.`,
      );
    }
  });
}

function isProvided(definitions: Definite): boolean {
  const data = toPlain(definitions);
  return (
    typeof data === 'object' &&
    data !== null &&
    Object.keys(data).every((name) => name === 'Buffer' || name === 'process')
  );
}

function requestsOf(pattern: Definite): string[] | undefined {
  const source = pattern.kind === 'regexp' ? /^\^(.*)\$$/.exec(pattern.value.source)?.[1] : undefined;
  const requests = source === undefined ? undefined : spellingsOf(source);
  return requests?.every((request) => /^[@\w]/.test(request)) ? requests : undefined;
}

function stripsScheme(pattern: Definite, { origin }: Definite): boolean {
  const body = origin?.file.slice(origin.node).replace(/\/\/.*|[\s;]/g, '') ?? '';
  return (
    pattern.kind === 'regexp' &&
    /^\^?node:$/.test(pattern.value.source) &&
    /\{(\w+)\.request=\1\.request\.replace\(\/\^?node:\/,(''|"")\)\}$/.test(body)
  );
}

export function withScheme(t: Translation, { stripsScheme: plugin }: PluginWork, redirects: Redirect[]): Redirect[] {
  if (!plugin) return [];
  const subject = 'the plugin that takes `node:` off requests';
  const copies = redirects
    .filter(({ request }) => builtinModules.includes(request))
    .map((each) => ({
      ...each,
      request: `node:${each.request}`,
      when: and(each.when, plugin.when),
      entry: { ...plugin.entry },
      subject,
    }));
  if (copies.length === 0) t.unnecessary(plugin.entry, subject, "Next's polyfills answer to both names");
  return copies;
}
