// Reading and setting the options of loaders and plugins.
import { code, copyOf, type Fields, nest } from '../../src/edit/code.js';
import { partHolding } from '../../src/edit/containers.js';
import type { Editor } from '../../src/edit/editor.js';
import { setOption } from '../../src/edit/use-edits.js';
import type { OptionList } from '../../src/migrate/package-facts.js';
import type { Context } from '../../src/migrate/transform.js';
import { optionEntriesOf, type UseItem } from '../../src/rules/use-items.js';
import type { Origin } from '../../src/source/source-file.js';
import { entriesOf, formsOf, objectsIn } from '../../src/values/entries.js';
import { truthOf } from '../../src/values/plain.js';
import type { Entry, External, ObjectValue, Value } from '../../src/values/value.js';
import { textsIn } from './forms.js';
import { argumentsOf, withArguments } from './plugin-edits.js';

/** A use of a loader, or a call of a plugin. */
export type OptionOwner = UseItem | External;

const optionValuesOf = (owner: OptionOwner): Value[] =>
  'rule' in owner ? optionEntriesOf(owner).map(({ value }) => value) : (owner.call?.args.slice(0, 1) ?? []);

/** The objects that loaders or plugins are given as their options, on every branch, each once. */
export const optionsOf = (owners: OptionOwner | OptionOwner[]): ObjectValue[] => [
  ...new Set(
    [owners]
      .flat()
      .flatMap(optionValuesOf)
      .flatMap((value) => objectsIn(value)),
  ),
];

/** One of their options, on each branch. */
export const optionOf = (owners: OptionOwner | OptionOwner[], key: string): Entry[] =>
  optionsOf(owners).flatMap((options) => entriesOf(options, key));

/** Sets options, under the keys `under`. What holds them is created if there is none. */
export function setOptions(edit: Editor, owner: OptionOwner, fields: Fields, under: string[] = []): void {
  if ('rule' in owner) setLoaderOptions(edit, owner, fields, under);
  else setPluginOptions(edit, owner, fields, under);
}

const hasText = (value: Value): boolean => textsIn(value).length > 0;

function setLoaderOptions(edit: Editor, item: UseItem, fields: Fields, under: string[]): void {
  const entries = Object.entries(fields);
  const isText = !item.holder || item.link || item.query !== undefined || optionValuesOf(item).some(hasText);
  // A name or a query becomes an object only once.
  if (isText && entries.length > 1) return setOption(edit, item, under, { value: fields, merges: true });
  for (const [key, value] of entries) setOption(edit, item, [...under, key], { value });
}

function setPluginOptions(edit: Editor, instance: External, fields: Fields, under: string[]): void {
  const [first] = argumentsOf(instance);
  if (!first) return edit.replace(instance, withArguments(instance, nest(under, fields)));
  const forms = formsOf(instance.call?.args[0]);
  if (forms.length === 0 || forms.some(({ kind }) => kind !== 'object'))
    return edit.replace(first, code`Object.assign(${nest(under, fields)}, ${copyOf(first)})`);
  for (const options of optionsOf(instance))
    for (const [key, value] of Object.entries(fields)) edit.set(options, [...under, key], value);
}

/** Whether some of a use item's options cannot be seen, so that adding one could override them. */
export const hasHiddenOptions = (item: UseItem): boolean =>
  item.query !== undefined ||
  optionEntriesOf(item).some(({ value }) =>
    formsOf(value).some((form) => (form.kind === 'object' ? form.rest : form.kind !== 'primitive' || form.value)),
  );

/** False only for a value that is falsy on every branch. */
export const mayBeOn = (value: Value): boolean => truthOf(value) !== false;

/** The strings that a value or its items are. Undefined when one of them cannot be known. */
export function stringsOf(value: Value | undefined): string[] | undefined {
  const forms = formsOf(value).flatMap((form) =>
    form.kind === 'array' ? form.items.flatMap((item) => formsOf(item.value)) : form,
  );
  const strings = forms.flatMap((form) =>
    form.kind === 'primitive' && typeof form.value === 'string' ? form.value : [],
  );
  const absent = forms.filter((form) => form.kind === 'primitive' && !form.value && form.value !== '');
  return strings.length + absent.length === forms.length ? strings : undefined;
}

/** Names for a message, each in backticks. */
export const listed = (names: string[]): string => [...new Set(names)].map((name) => `\`${name}\``).join(', ');

/** Of the literals that were merged into a config, the one in which something is written; else the config. */
export const partWith = (config: ObjectValue, at: Origin | undefined): ObjectValue =>
  (at && partHolding(config, at)) ?? config;

/** A package's lists of options that hold afterwards: for each place, the latest that its version reaches. */
export function optionListsOf({ catalogue, plan }: Context, name: string): OptionList[] {
  const reached = (catalogue.get(name)?.options ?? []).filter(({ since }) => plan.reaches(name, since));
  return reached.filter(
    (list) => !reached.some(({ of, under, since }) => of === list.of && under === list.under && since > list.since),
  );
}

/** The options of a loader or plugin afterwards or, where it stays too old for any list, in the oldest list. */
export function knownOptions(context: Context, name: string, of: OptionList['of'] = 'loader'): string[] {
  const lists = [...optionListsOf(context, name), ...(context.catalogue.get(name)?.options ?? [])];
  return lists.find((list) => list.of === of && !list.under)?.keys.split(' ') ?? [];
}
