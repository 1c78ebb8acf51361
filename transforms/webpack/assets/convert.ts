import {
  type Editor,
  entriesOf,
  type Fields,
  has,
  isFields,
  isOnRule,
  itemExpression,
  optionEntriesOf,
  refuse,
  type UseItem,
  withComments,
  writtenUseItems,
} from '#kit';
import { contains } from '#kit/syntax';
import type { Settings } from './settings.js';

/** `type` takes the place of the loader, and `parser` and `generator` that of its options. */
export function convert(edit: Editor, item: UseItem, settings: Settings): void {
  const { property, rule } = item;
  const all = Object.entries(settings.fields(edit));
  const fields: Fields = Object.fromEntries(all.filter(([key]) => !has(rule.value, key)));
  for (const [key, value] of all.filter(([name]) => has(rule.value, name))) {
    for (const [inner, setting] of isFields(value) ? Object.entries(value) : [])
      if (setting !== undefined) edit.set(rule.value, [key, inner], setting);
  }
  const [oldType] = entriesOf(rule.value, 'type');
  if (oldType) edit.replace(oldType, settings.type);
  const type = oldType ? undefined : settings.type;
  const [options] = optionEntriesOf(item);
  if (writtenUseItems(rule).length > 1) {
    const at = itemExpression(item);
    if (!rule.value.chain && (property.site?.file !== at.file || !contains(property.site.node, at.node)))
      refuse(at, 'The list of loaders is shared.');
    for (const [key, value] of Object.entries({ type, ...fields })) {
      if (value !== undefined)
        edit.set(rule.value, key, key === 'type' ? withComments(value, item.entry) : value, { before: property });
    }
    return edit.remove(at);
  }
  const isApart = isOnRule(item) && options;
  edit.replaceEntry(property, isApart ? { type } : { type, ...fields });
  if (isApart) edit.replaceEntry(options, fields);
  for (const entry of entriesOf(rule.value, 'enforce')) edit.remove(entry);
}
