// A function given as `chunksSortMode` got two chunks, and now gets the names of two entries.
import type { Node } from '@babel/types';
import { type Context, copyOf, entriesOf, formsOf, type ObjectValue, type Origin } from '#kit';
import { ancestorsOf, isFunction, mentionsOf } from '#kit/syntax';

export function migrateSortFunction(context: Context, options: ObjectValue): void {
  for (const entry of entriesOf(options, 'chunksSortMode')) {
    for (const { kind, origin } of formsOf(entry.value)) {
      if (kind !== 'function' || !origin || !isFunction(origin.node)) continue;
      const { file, node } = origin;
      if (!/\.(names|id|entry)\b/.test(file.slice(node))) continue;
      const reads = node.params
        .flatMap((param): Node[] =>
          param.type === 'Identifier' ? mentionsOf(param.name, { file, node: node.body }) : [param],
        )
        .map((mention) => ({ chunk: { file, node: mention }, name: firstNameOf({ file, node: mention }) }));
      const message = '`chunksSortMode` now gets the names of two entries, where it got two chunks.';
      if (reads.every(({ name }) => name))
        context.change(entry, message, (edit) => {
          for (const { chunk, name } of reads) if (name) edit.replace(name, copyOf(chunk));
        });
      else
        context.manual(
          entry,
          message,
          "Compare the names, or list the entries in `chunks` and set `chunksSortMode: 'manual'`.",
        );
    }
  }
}

/** The `chunk.names[0]` around a mention of `chunk`. */
function firstNameOf(chunk: Origin): Origin | undefined {
  const { file } = chunk;
  const node = ancestorsOf(chunk)[1];
  return node && file.slice(node) === `${file.slice(chunk.node)}.names[0]` ? { file, node } : undefined;
}
