import { countLines } from '../source/diff.js';
import type { FileChange } from '../source/workspace.js';
import { type Colors, printable, shownPath } from './text.js';

export interface JsonFile {
  file: string;
  status: 'modified' | 'created' | 'renamed';
  /** The old name of a renamed file. */
  from?: string;
  added: number;
  removed: number;
}

export function fileJson(change: FileChange): JsonFile {
  const { before, after } = change;
  const from = before && before.path !== after.path ? shownPath(before.path) : undefined;
  const status = from ? 'renamed' : before ? 'modified' : 'created';
  return { file: shownPath(after.path), status, from, ...countLines(change) };
}

/** One line a file, with its added and removed lines. */
export function formatFiles(changes: FileChange[], colors: Colors): string[] {
  return changes.map(fileJson).map(({ file, status, from, added, removed }) => {
    const name = printable(from ? `${from} → ${file}` : status === 'created' ? `${file} (new)` : file);
    return `  ${name}  ${colors.green(`+${added}`)} ${colors.red(`-${removed}`)}`;
  });
}
