import type { NewValue } from '../../src/edit/code.js';
import type { Editor } from '../../src/edit/editor.js';
import { parentOf } from '../../src/source/syntax.js';
import { has } from '../../src/values/entries.js';
import type { Entry, ObjectValue } from '../../src/values/value.js';

/** Whether the entries are different keys of one object literal, and so always hold together. */
export function areTogether(entries: Entry[]): boolean {
  const parents = entries.map(({ site }) => (site?.kind === 'property' ? parentOf(site) : undefined));
  return (
    entries.length === 1 ||
    (new Set(entries.map(({ key }) => key)).size === entries.length &&
      parents.every((parent) => parent && parent === parents[0]))
  );
}

/** Writes one key in the place of several entries that `areTogether`. With no value, they only go. */
export function gather(edit: Editor, options: ObjectValue, entries: Entry[], key: string, value: NewValue): void {
  const [first, ...others] = entries.toSorted((a, b) => (a.site?.node.start ?? 0) - (b.site?.node.start ?? 0));
  if (!first) return;
  if (value === undefined) return entries.forEach((entry) => edit.remove(entry));
  if (has(options, key) && !entries.some((entry) => entry.key === key)) edit.move(first, options, key, value);
  else edit.replaceEntry(first, { [key]: value });
  for (const other of others) edit.remove(other);
}

export const byKey = (entries: Entry[]): Record<string, Entry | undefined> =>
  Object.fromEntries(entries.map((entry) => [entry.key, entry]));
