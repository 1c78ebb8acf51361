// Plain renames, moves and removals of keys, as rows in a table.
import type { Reporter } from '../../src/migrate/transform.js';
import { has, objectsIn, writesOf } from '../../src/values/entries.js';
import type { Entry, ObjectValue } from '../../src/values/value.js';

interface Row {
  /** A dotted path under the object that the table is applied to. `*` stands for any key. */
  key: string;
  /** Limits the row to some values. */
  if?: (entry: Entry, owner: ObjectValue) => boolean;
}

export type KeyRow = Row &
  (
    | { /** A dotted path from the object that holds the key. */ to: string; why?: string }
    | { /** Why the key can go. */ remove: string }
    | { /** What is wrong. */ manual: string; next: string }
  );

/** The writes at a dotted path, in which `*` stands for any key. */
export function writesByPattern(root: ObjectValue, pattern: string): { entry: Entry; owner: ObjectValue }[] {
  const [key, ...rest] = pattern.split('.');
  const entries = writesOf(root, key === '*' ? undefined : key);
  if (rest.length === 0) return entries.map((entry) => ({ entry, owner: root }));
  return entries.flatMap(({ value }) => objectsIn(value).flatMap((inner) => writesByPattern(inner, rest.join('.'))));
}

/** `subject` names the objects in messages, such as `css-loader's`. */
export function applyRows(report: Reporter, objects: ObjectValue[], rows: KeyRow[], subject = ''): void {
  for (const row of rows) {
    for (const { entry, owner } of objects.flatMap((object) => writesByPattern(object, row.key))) {
      if (row.if && !row.if(entry, owner)) continue;
      const name = `${subject} \`${row.key.includes('*') ? entry.key : row.key}\``.trim();
      if ('manual' in row) report.manual(entry, `${name} ${row.manual}`, row.next);
      else if ('remove' in row) report.change(entry, `Removed ${name}: ${row.remove}`, (edit) => edit.remove(entry));
      else if (has(owner, row.to))
        report.change(entry, `Removed ${name}: \`${row.to}\` is set already.`, (edit) => edit.remove(entry));
      else {
        report.change(entry, `${name} is now \`${row.to}\`${row.why ? `: ${row.why}` : '.'}`, (edit) =>
          row.to.includes('.') ? edit.move(entry, owner, row.to) : edit.rename(entry, row.to),
        );
      }
    }
  }
}
