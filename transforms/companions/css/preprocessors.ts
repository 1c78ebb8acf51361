// Less and Stylus, and what they share with Sass: the compiler's options moved into an object of their own.
import { code, copyOf, type NewValue } from '../../../src/edit/code.js';
import type { Editor } from '../../../src/edit/editor.js';
import { armOf, refuse, throughParameter } from '../../../src/edit/targets.js';
import { setOption } from '../../../src/edit/use-edits.js';
import type { Context } from '../../../src/migrate/transform.js';
import { optionEntriesOf, type UseItem } from '../../../src/rules/use-items.js';
import { isInNodeModules } from '../../../src/source/paths.js';
import { parentOf } from '../../../src/source/syntax.js';
import { entriesOf, formsOf, has, keysOf, objectsIn } from '../../../src/values/entries.js';
import type { Entry, ObjectValue } from '../../../src/values/value.js';
import { applyRows } from '../../shared/key-rows.js';
import { knownOptions } from '../known-options.js';
import { companion, hasHiddenOptions, listed, loaderOptions, optionOf, optionsOf, passes } from '../shared/options.js';
import { assignedAt, assignInside, removed, syntax, valueCode } from '../shared/rewrite.js';
import { nameOf, sourcesThrough, withoutComments } from '../shared/sources.js';

/** Moves all that the loader itself does not know under `holder`. `spared` are keys that the caller sees to. */
export function nestOptions(
  context: Context,
  name: string,
  holder: string,
  { spared, names = {} }: { spared: string[]; names?: Record<string, string> },
): boolean {
  const own = [...knownOptions(name), ...spared];
  const nameOfKey = ({ key }: Entry): string => (Object.hasOwn(names, key) ? (names[key] as string) : key);
  let found = false;
  for (const options of loaderOptions(context, name)) {
    const entries = entriesOf(options).filter(({ key }) => !own.includes(key));
    if (entries.length === 0) continue;
    found = true;
    const message = `${name} takes ${listed(entries.map(({ key }) => key))} under \`${holder}\`.`;
    const assigned = entries.filter(assignedAt);
    const written = entries.filter((entry) => !assigned.includes(entry));
    const literals = new Set(written.map(({ site }) => site && parentOf(site)));
    // A split names the loader's own keys, so those have to take their new names first.
    if (literals.size > 1 && spared.some((key) => has(options, key))) {
      context.again();
      continue;
    }
    context.change(entries[0], message, (edit) => {
      if (literals.size > 1) return splitAtUse(edit, context.uses(name), options, own, holder);
      for (const entry of written) edit.move(entry, options, [holder, nameOfKey(entry)], valueCode(entry));
      for (const entry of assigned) assignInside(edit, entry, holder, nameOfKey(entry));
      if (written.length === 0 && !has(options, holder)) edit.set(options, [holder], {});
    });
  }
  return found;
}

/** Options that are put together from several objects move as a whole: two objects of one name would not merge. */
function splitAtUse(edit: Editor, items: UseItem[], options: ObjectValue, own: string[], holder: string): void {
  const kept = keysOf(options).filter((key) => own.includes(key));
  const keys = syntax([...kept, ''].join(', '));
  const name = syntax(holder);
  for (const entry of items.flatMap(optionEntriesOf).filter(({ value }) => objectsIn(value).includes(options))) {
    const at = throughParameter(armOf(entry, options), options);
    if (kept.includes(holder)) refuse(at, `Some of these options are under \`${holder}\` already.`);
    edit.replace(
      at,
      kept.length === 0
        ? { [holder]: copyOf(at) }
        : code`(({ ${keys}...${name} }) => ({ ${keys}${name} }))(${copyOf(at)})`,
    );
  }
}

/** `additionalData` is a string to put first, or a function of the whole text. */
export function migrateData(context: Context, name: string, options: ObjectValue): void {
  const [before] = [...entriesOf(options, 'data'), ...entriesOf(options, 'prependData')];
  const [after] = entriesOf(options, 'appendData');
  const first = before ?? after;
  if (!first || has(options, 'additionalData')) return;
  const isCalled = (entry?: Entry): boolean => formsOf(entry?.value).some(({ kind }) => kind === 'function');
  const text = (entry: Entry): NewValue => (isCalled(entry) ? code`${valueCode(entry)}(loader)` : copyOf(entry));
  context.change(first, `${name}'s \`${first.key}\` is now \`additionalData\`.`, (edit) => {
    if (before && !after && !isCalled(before)) return edit.rename(before, 'additionalData');
    const parts = [...(before ? [text(before)] : []), code`content`, ...(after ? [text(after)] : [])];
    const params = isCalled(before) || isCalled(after) ? code`content, loader` : code`content`;
    edit.replaceEntry(first, { additionalData: code`(${params}) => ${parts}.join(${'\n'})` });
    if (before && after) edit.remove(after);
  });
}

const LESS_DATA = ['prependData', 'appendData'];

export const lessOptions = companion('less-loader', 6, {
  id: 'less-options',
  description: "Moves Less's options under `lessOptions`, and keeps division and inline JavaScript working.",
  run(context) {
    const names = { lessPlugins: 'plugins' };
    const items = context.uses('less-loader').filter((item) => !hasHiddenOptions(item));
    // A default that is added beside the old options moves along with them.
    if (items.filter((item) => keepLessDefaults(context, item)).length > 0) return context.again();
    nestOptions(context, 'less-loader', 'lessOptions', { spared: LESS_DATA, names });
    if (context.plan.reaches('less-loader', 7))
      for (const options of loaderOptions(context, 'less-loader')) migrateData(context, 'less-loader', options);
  },
});

/** A slash beside a variable or a closing parenthesis, once quoted text and calls are taken out. */
const DIVISION = /:[^;{}]*(@[\w-]+\s*\/|\/\s*@|\)\s*\/|\d[a-z%]*\s+\/\s+\d)/;

/** Returns whether it set anything. */
function keepLessDefaults(context: Context, item: UseItem): boolean {
  const { plan } = context;
  const holders = optionOf(item, 'lessOptions');
  if (plan.from === plan.to || holders.some(({ value }) => objectsIn(value).length === 0)) return false;
  const settings = [...optionsOf(item), ...holders.flatMap(({ value }) => objectsIn(value))];
  const isSet = (key: string): boolean => settings.some((object) => has(object, key));
  const sources = sourcesThrough(context, item.rule, /\.less$/);
  const library = sources.find(({ file, imports }) =>
    [file, ...imports.flatMap(({ form, resource }) => (form === 'stylesheet' ? resource : []))].some(isInNodeModules),
  );
  const find = (pattern: RegExp): typeof library =>
    sources.find(({ text }) => pattern.test(withoutComments(text).replace(/url\([^)]*\)|"[^"`\n]*"|'[^'`\n]*'/g, '')));
  const isFlat = optionsOf(item)
    .flatMap(keysOf)
    .some((key) => ![...knownOptions('less-loader'), ...LESS_DATA].includes(key));
  const holder = isFlat ? [] : ['lessOptions'];
  const keep = (key: string, value: NewValue, message: string): void =>
    context.change(item.entry, message, (edit) => setOption(edit, item, [...holder, key], { value }));

  // less-loader's range takes Less 4 too, so the setting is pinned even where Less itself stays for now.
  const wasBelow4 = !/^[4-9]/.test(plan.before('less') ?? '');
  const divides = wasBelow4 && !isSet('math') && !isSet('strictMath') ? (find(DIVISION) ?? library) : undefined;
  if (divides)
    keep(
      'math',
      'always',
      `Set \`math: 'always'\`: Less 4 divides only in parentheses, unlike what ${nameOf(context, divides.file)} may expect.`,
    );
  const evaluates = passes(plan, 'less', 3) && !isSet('javascriptEnabled') ? (find(/`/) ?? library) : undefined;
  if (evaluates)
    keep(
      'javascriptEnabled',
      true,
      `Set \`javascriptEnabled\`: Less 3 turned off inline JavaScript, which ${nameOf(context, evaluates.file)} may use.`,
    );
  return divides !== undefined || evaluates !== undefined;
}

export const stylusOptions = companion('stylus-loader', 4, {
  id: 'stylus-options',
  description: "Moves Stylus's options under `stylusOptions`.",
  run(context) {
    const rows = removed('preferPathResolver', "it now always falls back on webpack's resolver.");
    applyRows(context, loaderOptions(context, 'stylus-loader'), rows, "stylus-loader's");
    const names = { 'include css': 'includeCSS', 'resolve url': 'resolveURL' };
    nestOptions(context, 'stylus-loader', 'stylusOptions', { spared: ['preferPathResolver'], names });
  },
});
