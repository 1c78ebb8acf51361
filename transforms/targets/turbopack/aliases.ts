// Everything that sends a request elsewhere ends in `turbopack.resolveAlias`: aliases, fallbacks, and some plugins.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import {
  any,
  type Definite,
  type Entry,
  ENTRY_FILE,
  type Guard,
  isOpaque,
  isPackageRequest,
  type NewValue,
  NOT_PLAIN,
  type Option,
  packageOf,
  reasonOf,
  toPlain,
  unless,
} from '#kit';
import { isInside, statOf } from '#kit/project';
import { bySide, joinCases, type Sides } from './branches.js';
import { type Translation, Untranslatable } from './translation.js';

/** `false` is an empty module. */
export type Target = string | false;

export interface Redirect {
  request: string;
  target: Target;
  when: Guard;
  entry: Entry;
  /** As a message names it. */
  subject: string;
  /** It also holds for `request/…`. */
  isPrefix: boolean;
}

const EMPTY_MODULE = 'empty-module.cjs';

/** A target as Turbopack takes it: a package, or a path from the project. */
export function targetOf(t: Translation, value: Definite): Target {
  if (isOpaque(value))
    throw new Untranslatable(
      `its target cannot be known: ${reasonOf(value)}`,
      'Add it to `turbopack.resolveAlias`, as a path that starts with `./`, and run the migration again.',
    );
  if (value.kind === 'primitive' && value.value === false) return false;
  if (value.kind !== 'primitive' || typeof value.value !== 'string')
    throw new Untranslatable('its target is not one path');
  if (value.request) return value.request.replace(/\/$/, '');
  const text = value.value;
  if (isPackageRequest(text)) return text.replace(/\/$/, '');
  if (!path.isAbsolute(text))
    throw new Untranslatable(
      'its target is relative, which webpack reads from each importing file',
      'Make the path absolute with `path.resolve`, and run the migration again.',
    );
  const relative = t.sources.relative(text.replace(ENTRY_FILE, ''));
  return relative.startsWith('..') ? relative : `./${relative}`.replace(/\/$/, '');
}

export function writeRedirects(t: Translation, redirects: Redirect[]): void {
  for (const request of new Set(redirects.map((each) => each.request))) {
    const group = redirects.filter((each) => each.request === request);
    const [first] = group as [Redirect];
    t.attempt(first.entry, first.subject, () => {
      // An earlier one wins, as an alias does over a fallback.
      const options = group.map(({ target, when }, at) => ({
        value: target,
        when: unless(when, any(group.slice(0, at).map((each) => each.when))),
      }));
      const isNew = writeAlias(t, request, options, first.entry);
      // A stub that a person has written for Turbopack is as wide as they needed it.
      const isWide = group.some(({ isPrefix, target }) => isPrefix && (isNew || target !== false));
      for (const [key, inner] of isWide ? subpathsOf(t, request, options) : []) writeAlias(t, key, inner);
      for (const { entry, subject } of group) {
        if (isNew) t.translated(entry, subject, 'turbopack.resolveAlias');
        else t.unnecessary(entry, subject, '`turbopack.resolveAlias` has it already');
      }
    });
  }
}

/** webpack's key is a prefix, and Turbopack's is exact. */
function subpathsOf(t: Translation, request: string, options: Option<Target>[]): [string, Option<Target>[]][] {
  const isUsed = t.sources.uses.some(({ name }) => name.startsWith(`${request}/`));
  if (options.every(({ value }) => value === false)) {
    const builtins = [`${request}/promises`].filter((name) => isBuiltin(name));
    return isUsed || builtins.length > 0 ? [[builtins[0] ?? `${request}/*`, options]] : [];
  }
  const isFolder = (target: Target): boolean => {
    if (target === false) return true;
    if (!isPackageRequest(target))
      return statOf(path.resolve(t.sources.root, target))?.isDirectory() ?? !/\.\w+$/.test(target);
    // webpack leaves alone a request that is inside the target already.
    return packageOf(target) !== packageOf(request) && !/\/.*\.\w+$/.test(target) && (isUsed || !isBuiltin(request));
  };
  const inner = options.map(({ value, when }) => ({ value: value && `${value}/*`, when }));
  return options.every(({ value }) => isFolder(value)) ? [[`${request}/*`, inner]] : [];
}

/** Returns false when next.config has the key already. */
function writeAlias(t: Translation, key: string, options: Option<Target>[], from?: Entry): boolean {
  const cases = bySide(t, options, (a, b) => a === b);
  const existing = t.existing('turbopack', 'resolveAlias', key);
  if (existing.length > 0) {
    const [theirs, [ours]] = [toPlain(existing[0] as Definite), cases];
    if (ours && existing.length === 1 && cases.length === 1 && theirs !== NOT_PLAIN && !agrees(t, theirs, ours))
      throw new Untranslatable(
        `\`turbopack.resolveAlias\` sends \`${key}\` somewhere else`,
        'Make the two agree, or take it out of the hook, and run the migration again.',
      );
    return false;
  }
  const spell = (target: Target): Target => (target === false && !t.has('16.4') ? emptyModule(t) : target);
  const valueOf = ({ browser, server }: Sides<Target>): NewValue => {
    if (server === undefined) return browser === undefined ? undefined : { browser: spell(browser) };
    // An alias to itself leaves the browser with the real module.
    return browser === server ? spell(server) : { browser: spell(browser ?? key), default: spell(server) };
  };
  t.settings.push({
    path: ['turbopack', 'resolveAlias', key],
    from,
    ...joinCases(
      t,
      cases.map((each) => ({ value: valueOf(each), when: each.when })),
    ),
  });
  return true;
}

function agrees({ sources }: Translation, theirs: unknown, { browser, server }: Sides<Target>): boolean {
  const fileOf = (target: string): string => {
    const request = isPackageRequest(target) ? target : path.resolve(sources.root, target);
    return sources.resolve(request) ?? request;
  };
  const targets = typeof theirs === 'object' && theirs ? Object.values(theirs) : [theirs];
  // For `false`, any stub of the project's will do.
  return [browser, server].every(
    (ours) => !ours || targets.some((target) => typeof target === 'string' && fileOf(target) === fileOf(ours)),
  );
}

function emptyModule(t: Translation): string {
  const file = path.join(t.sources.root, EMPTY_MODULE);
  if (!t.context.project.workspace.isFile(file))
    t.files.set(
      file,
      "// Stands in for the modules that next.config's `resolveAlias` leaves out.\nmodule.exports = {};\n",
    );
  return `./${path.basename(file)}`;
}

/** Whether a target is the package's own copy in the project's node_modules. */
export const isOwnCopy = ({ sources }: Translation, request: string, target: Target): boolean =>
  target === request ||
  (target !== false &&
    target.endsWith(`/node_modules/${request}`) &&
    isInside(path.resolve(sources.root, target, '../..'), sources.root));
