// What the loaders of Sass, Less and Stylus share: the compiler's options moved into an object of their own.
import { code, copyOf, type NewValue } from '../../src/edit/code.js';
import type { Editor } from '../../src/edit/editor.js';
import { armOf, refuse, throughParameter } from '../../src/edit/targets.js';
import type { Context } from '../../src/migrate/transform.js';
import { optionEntriesOf, type UseItem } from '../../src/rules/use-items.js';
import { parentOf } from '../../src/source/syntax.js';
import { entriesOf, formsOf, has, keysOf, objectsIn } from '../../src/values/entries.js';
import type { Entry, ObjectValue } from '../../src/values/value.js';
import { knownOptions, listed, optionsOf } from './options.js';
import { assignedAt, assignInside, syntax, valueCode } from './rewrite.js';

/** Moves all that the loader itself does not know under `holder`. `spared` are keys that the caller sees to. */
export function nestOptions(
  context: Context,
  name: string,
  holder: string,
  { spared, names = {} }: { spared: string[]; names?: Record<string, string> },
): boolean {
  const own = [...knownOptions(context, name), ...spared];
  const nameOfKey = ({ key }: Entry): string => (Object.hasOwn(names, key) ? (names[key] as string) : key);
  let found = false;
  for (const options of optionsOf(context.uses(name))) {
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
