// Reading and setting the options of loaders and plugins.
import { writtenArguments, writtenCallee } from '../../src/edit/chain/plugin-call.js';
import { code, copyOf, type NewValue } from '../../src/edit/code.js';
import { partHolding } from '../../src/edit/containers.js';
import type { Editor } from '../../src/edit/editor.js';
import { expressionOf, refuse } from '../../src/edit/targets.js';
import type { OptionList } from '../../src/migrate/package-facts.js';
import type { Context } from '../../src/migrate/transform.js';
import { optionEntriesOf, type UseItem } from '../../src/rules/use-items.js';
import type { Origin } from '../../src/source/source-file.js';
import { entriesOf, formsOf, objectsIn } from '../../src/values/entries.js';
import { truthOf } from '../../src/values/plain.js';
import type { Entry, External, ObjectValue, Value } from '../../src/values/value.js';

export const optionsOf = (item: UseItem): ObjectValue[] =>
  optionEntriesOf(item).flatMap(({ value }) => objectsIn(value));

export const loaderOptions = (context: Context, name: string): ObjectValue[] => [
  ...new Set(context.uses(name).flatMap(optionsOf)),
];

/** One option of a use item, on each branch. */
export const optionOf = (item: UseItem, key: string): Entry[] =>
  optionsOf(item).flatMap((options) => entriesOf(options, key));

/** Whether some of a use item's options cannot be seen, so that adding one could override them. */
export const hasHiddenOptions = (item: UseItem): boolean =>
  item.query !== undefined ||
  optionEntriesOf(item).some(({ value }) =>
    formsOf(value).some((form) => (form.kind === 'object' ? form.rest : form.kind !== 'primitive' || form.value)),
  );

export const mayBeOn = (value: Value): boolean => truthOf(value) !== false;

/** The `new` expressions of a package's plugin, however it is imported. */
export const instancesOf = (context: Context, name: string, member?: string | RegExp): External[] =>
  context.calls(name, member).filter(({ call }) => call?.isNew);

export const pluginOptions = (instances: External[]): ObjectValue[] => [
  ...new Set(instances.flatMap(({ call }) => objectsIn(call?.args[0]))),
];

/** The parts of a call or `new` as they are written. */
export function partsOfCall(instance: External): { callee: Origin; args: Origin[] } {
  const at = expressionOf(instance);
  const callee = writtenCallee(at) ?? refuse(at, 'The plugin is not made by a plain call.');
  return { callee, args: writtenArguments(at) };
}

/** Sets options in a plugin's first argument, which is created if there is none. */
export function setPluginOptions(edit: Editor, instance: External, fields: Record<string, NewValue>): void {
  const { callee, args } = partsOfCall(instance);
  const [first] = args;
  if (!first) return edit.replace(instance, code`new ${copyOf(callee)}(${fields})`);
  const forms = formsOf(instance.call?.args[0]);
  if (forms.length === 0 || forms.some(({ kind }) => kind !== 'object'))
    return edit.replace(first, code`Object.assign(${fields}, ${copyOf(first)})`);
  for (const options of objectsIn(instance.call?.args[0]))
    for (const [key, value] of Object.entries(fields)) edit.set(options, [key], value);
}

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

export const settingOf = ({ call }: External, key: string): Entry[] =>
  objectsIn(call?.args[0]).flatMap((options) => entriesOf(options, key));
