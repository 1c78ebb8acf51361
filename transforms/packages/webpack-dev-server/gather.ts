import { type Editor, type Entry, has, type NewValue, type ObjectValue } from '#kit';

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
