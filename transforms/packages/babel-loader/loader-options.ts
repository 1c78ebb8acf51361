// Writes Babel's new settings into a use of babel-loader.
import { isDeepStrictEqual } from 'node:util';
import {
  code,
  copyOf,
  type Editor,
  entriesOf,
  type Entry,
  type Fields,
  findExpression,
  itemExpression,
  type NewValue,
  objectsIn,
  optionEntriesOf,
  type UseItem,
} from '#kit';
import { dataOf } from '#kit/project';
import { itemsOfList } from '#kit/syntax';

export const TRANSLATED = ['presets', 'plugins', 'env', 'stage', 'optional', 'loose', 'extra'];

export function setBabelOptions(edit: Editor, item: UseItem, fields: Fields): void {
  const entries = optionEntriesOf(item);
  if (!item.holder)
    return edit.replace(itemExpression(item), { loader: copyOf(itemExpression(item)), options: fields });
  if (entries.length === 0)
    return edit.set(item.holder, 'options', fields, { after: entriesOf(item.holder, 'loader')[0] });
  for (const entry of entries) {
    // Options that a caller may pass, and here does not.
    if (objectsIn(entry.value).length === 0) edit.replace(entry, code`${copyOf(entry)} || ${fields}`);
    for (const options of objectsIn(entry.value)) {
      if (
        options.origin?.node.type !== 'ObjectExpression' ||
        options.origin.file.path.endsWith('.json') ||
        options.parts
      ) {
        edit.replace(entry, fields);
        continue;
      }
      for (const old of entriesOf(options))
        if (TRANSLATED.includes(old.key) && fields[old.key] === undefined) edit.remove(old);
      for (const [key, value] of Object.entries(fields)) {
        const [old, other] = entriesOf(options, key);
        if (old && !other && Array.isArray(value)) update(edit, old, value);
        else if (value !== undefined) edit.set(options, [key], value);
      }
    }
  }
}

/** Changes only the items that differ, where a list is written out in place and keeps its length. */
function update(edit: Editor, entry: Entry, value: NewValue): void {
  if (isDeepStrictEqual(dataOf(entry.value), value)) return;
  const node = findExpression(entry)?.node;
  const written = node?.type === 'ArrayExpression' ? itemsOfList(node) : undefined;
  const items = entry.value.kind === 'array' ? entry.value.items : [];
  const isInPlace = written?.length === items.length && items.every(({ site }, at) => site?.node === written[at]);
  if (!isInPlace || !Array.isArray(value) || value.length !== items.length) return edit.replace(entry, value);
  items.forEach((item, at) => update(edit, item, value[at]));
}
