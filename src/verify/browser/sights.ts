// What differs between the old page and the new, and does not between two loads of one.
import { causeOfError } from '../compare/bundles.js';
import { shapeOf, shortened, some, steady } from '../compare/names.js';
import { type Page, pathOf } from '../compare/site.js';
import type { Difference } from '../result.js';
import type { Sight } from './browser.js';

/** The minimizer chooses the names in a message, and the bundler the way to an import. */
const errorKey = (message: string): string =>
  steady(message.split('\n')[0] ?? '')
    .replace(/(?<=^|: ).* is not (a function|a constructor|iterable).*/, 'is not $1')
    .replace(/\S*\/\S*|\b[\w$]{1,2}\b|\d+/g, '');

/** Told as a failed request, or about the dev server, which is not running. */
const ABOUT_THE_NETWORK =
  /^Failed to load resource|WebSocket|EventSource|\[(HMR|WDS|webpack-dev-server)\]|sockjs|favicon/;
const NOT_THE_SITES = /^\/(favicon\.ico|sockjs-node|__webpack_hmr|ws$)|\.map$/;
const NOT_THE_APPLICATIONS = /^(_|webpack|rspack|core$|regeneratorRuntime|(set|clear)Immediate|\d)|\d{4}|^.$(?<!\$)/;

/** What all of `these` have and none of `those`. */
function onlyIn(
  these: Sight[],
  those: Sight[],
  listOf: (sight: Sight) => string[],
  keyOf: (item: string) => string,
): string[] {
  const [first, ...others] = these;
  const [here, there] = [others, those].map((sights) => sights.map((sight) => new Set(listOf(sight).map(keyOf))));
  const items = [...new Set(first ? listOf(first) : [])];
  return items.filter(
    (item) => here?.every((keys) => keys.has(keyOf(item))) && !there?.some((keys) => keys.has(keyOf(item))),
  );
}

const NUMBER = /-?\d*\.?\d+(?:e[+-]?\d+)?/g;

/** Minimizers round numbers and respell gradients and font names. */
function looksTheSame(property: string, a = '', b = ''): boolean {
  if (a === b) return true;
  if (property === 'background-image' || a.includes('url(')) return a.replace(/\(.*/s, '') === b.replace(/\(.*/s, '');
  // cssnano 3 numbered the layers anew.
  if (property === 'z-index') return Object.is(Math.sign(Number(a)), Math.sign(Number(b)));
  const plain = (value: string): string =>
    value
      .replace(NUMBER, '0')
      .replace(/["'\s]|(?<=0)(px|%)/g, '')
      .toLowerCase();
  if (property === 'font-family') return plain(a.split(',')[0] ?? '') === plain(b.split(',')[0] ?? '');
  const [before, after] = [a, b].map((value) => (value.match(NUMBER) ?? []).map(Number));
  const isNear = (number: number, at: number): boolean =>
    Math.abs(number - (after?.[at] ?? 0)) <= (property.endsWith('color') && at < 3 ? 1 : 0.02 + Math.abs(number) / 500);
  const isClear = (value: string): boolean => /^rgba\(.*, 0\)$/.test(value);
  return (isClear(a) && isClear(b)) || (plain(a) === plain(b) && (before ?? []).every(isNear));
}

function changedStyles(
  old: Sight[],
  now: Sight[],
): { element: string; property: string; before: string; after: string }[] {
  return Object.entries(old[0]?.styles ?? {}).flatMap(([element, properties]) => {
    if (![...old, ...now].every(({ styles }) => styles[element])) return [];
    const changed = Object.entries(properties).flatMap(([property, before]) => {
      const after = now[0]?.styles[element]?.[property] ?? '';
      const holds = (sights: Sight[], value: string): boolean =>
        sights.every(({ styles }) => looksTheSame(property, value, styles[element]?.[property]));
      return !looksTheSame(property, before, after) && holds(old, before) && holds(now, after)
        ? { element, property, before, after }
        : [];
    });
    return changed.slice(0, 1);
  });
}

export function pageError(page: Page, error: string, before: string): Difference {
  const message = page.bare ? 'has a new error in an empty page.' : 'has a new error in the browser.';
  return {
    kind: 'page-error',
    file: page.name,
    message,
    before,
    after: shortened(error, 200),
    cause: causeOfError(error),
  };
}

export function compareSights(page: Page, old: Sight[], now: Sight[]): Difference[] {
  const file = page.name;
  const errorsOf = ({ errors, loggedErrors }: Sight): string[] => [
    ...errors,
    ...loggedErrors.filter((line) => !ABOUT_THE_NETWORK.test(line)),
  ];
  const errors = onlyIn(now, old, errorsOf, errorKey);
  // All else follows from an error.
  if (errors.length > 0)
    return errors.slice(0, 2).map((error) => pageError(page, error, shortened(old[0]?.errors[0] ?? 'no error')));

  const differences: Difference[] = [];
  const failedOf = ({ failed, brokenImages }: Sight): string[] =>
    [...failed, ...brokenImages.map((url) => url.replace(/^http:\/\/localhost/, ''))].filter(
      (url) => !NOT_THE_SITES.test(pathOf(url)),
    );
  const failed = onlyIn(now, old, failedOf, (url) => shapeOf(steady(pathOf(url)).replace(/^.*\//, '')));
  if (failed.length > 0) {
    const cause = 'A `publicPath` or a file name differs, or the file is not what its name says.';
    differences.push({
      kind: 'page-request',
      file,
      message: 'fails to load a file.',
      before: 'no such failure',
      after: some(failed.map((url) => shortened(url))),
      cause,
    });
  }

  const cause =
    'A module gets something else from an import, a defined constant has another value, or a script no longer runs.';
  const textOf = ({ text }: Sight): string[] => text;
  // Whitespace between elements moves with the minifier, so lines count only where the whole text differs.
  const wholeOf = ({ text }: Sight): string[] => [text.map(steady).join('').replace(/\s/g, '')];
  const lineKey = (line: string): string => steady(line).replace(/\s/g, '');
  const [lost, gained] = [onlyIn(old, now, textOf, lineKey), onlyIn(now, old, textOf, lineKey)];
  const isSteady = (sights: Sight[]): boolean => new Set(sights.flatMap(wholeOf)).size === 1;
  const differs = !old.flatMap(wholeOf).some((whole) => now.flatMap(wholeOf).includes(whole));
  if (differs && (lost.length > 0 || (isSteady(old) && (gained.length > 0 || isSteady(now))))) {
    const shown = (lines: string[], [sight]: Sight[]): string =>
      shortened((lines.length > 0 ? lines : (sight?.text ?? [])).join(' | ')) || 'no text';
    return [
      ...differences,
      {
        kind: 'page-text',
        file,
        message: 'shows other text.',
        before: shown(lost, old),
        after: shown(gained, now),
        cause,
      },
    ];
  }

  const printedOf = ({ printed }: Sight): string[] =>
    page.bare ? printed.filter((line) => !ABOUT_THE_NETWORK.test(line) && !/[{(]/.test(line)) : [];
  const [silent] = onlyIn(old, now, printedOf, steady);
  const [other = 'nothing'] = onlyIn(now, old, printedOf, steady);
  if (silent !== undefined)
    differences.push({
      kind: 'printed-text',
      file,
      message: 'prints other text in an empty page.',
      before: shortened(silent),
      after: shortened(other),
      cause,
    });

  const globals = onlyIn(old, now, (sight) => sight.globals.filter((name) => !NOT_THE_APPLICATIONS.test(name)), String);
  if (globals.length > 0) {
    const why = '`output.library` or expose-loader differs, or a script no longer runs.';
    differences.push({
      kind: 'globals',
      file,
      message: 'no longer sets some globals.',
      before: some(globals),
      after: 'not set',
      cause: why,
    });
  }

  const styles = changedStyles(old, now);
  const [style] = styles;
  if (style) {
    differences.push({
      kind: 'page-style',
      file,
      message: `has other styles on \`${shortened(style.element)}\`${styles.length > 1 ? ` and ${styles.length - 1} more` : ''}.`,
      before: shortened(`${style.property}: ${style.before}`),
      after: shortened(`${style.property}: ${style.after}`),
      cause:
        'A stylesheet is missing or comes in another order, class names no longer match, or Sass, Less or PostCSS works otherwise.',
    });
  }
  return differences;
}
