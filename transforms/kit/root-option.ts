import path from 'node:path';
import { copyOf } from '../../src/edit/code.js';
import { configsWith } from '../../src/migrate/application.js';
import type { Context } from '../../src/migrate/transform.js';
import type { UseItem } from '../../src/rules/use-items.js';
import { stringOf } from '../../src/values/entries.js';
import type { Entry } from '../../src/values/value.js';

/** For the `root` of css-loader and of html-loader. */
export function moveRoot(context: Context, item: UseItem, entry: Entry, isUsed: boolean): void {
  const name = `${item.name?.package}'s \`root\``;
  const folder = stringOf(entry.value);
  if (!isUsed) return context.change(entry, `Removed ${name}: no URL starts with \`/\`.`, (edit) => edit.remove(entry));
  if (folder !== undefined && !path.isAbsolute(folder)) {
    return context.manual(
      entry,
      `${name} is gone, and this one is relative to each file that has a URL starting with \`/\`.`,
      'List the folder that those URLs start from in `resolve.roots`, and remove the option.',
    );
  }
  context.change(entry, `${name} is now \`resolve.roots\`.`, (edit) => {
    for (const { value } of configsWith(context, item.rule)) edit.append(value, 'resolve.roots', copyOf(entry));
    edit.remove(entry);
  });
}
