import path from 'node:path';
import { binaryPatch } from './binary-patch.js';
import { encode } from './encoding.js';
import { type Hunk, hunksOf } from './line-diff.js';
import { foldersUp, isInside, realPath, relativePath, repositoryOf } from './paths.js';
import type { SourceFile } from './source-file.js';
import type { FileChange } from './workspace.js';

/**
 * The folder that a diff's paths start from. Inside a repository, `git apply` reads them from its
 * top wherever it is run, and silently skips those that it cannot place.
 */
export function diffBase(changes: FileChange[], cwd: string): string {
  const files = changes.map(({ after }) => realPath(after.path));
  const holdsAll = (folder: string): boolean => files.every((file) => isInside(folder, file));
  const start = realPath(cwd);
  const common = holdsAll(start) ? start : ([...foldersUp(path.dirname(files[0] ?? start))].find(holdsAll) ?? start);
  return repositoryOf(common) ?? common;
}

/** A patch for `git apply`. It holds each file's own bytes, so it need not be valid UTF-8. */
export function patchOf(changes: FileChange[], base: string): Buffer {
  return Buffer.concat(changes.map((change) => filePatch(change, base)));
}

/** The same diff for people to read: decoded text, whatever the files' encodings. */
export function readableDiff(changes: FileChange[], base: string): string {
  return changes
    .map((change) => {
      const { title, names } = headerOf(change, base);
      const body = format(textHunks(change));
      return title + (body && names + body);
    })
    .join('');
}

export function countLines(change: FileChange): { added: number; removed: number } {
  const lines = textHunks(change).flatMap((hunk) => hunk.lines);
  const count = (sign: string): number => lines.filter((line) => line.startsWith(sign)).length;
  return { added: count('+'), removed: count('-') };
}

function filePatch(change: FileChange, base: string): Buffer {
  const { title, names } = headerOf(change, base);
  if (change.before?.text === change.after.text) return Buffer.from(title);
  const { charset, bom, cr } = change.after.encoding;
  if (charset === 'utf8' && !bom && !cr) return Buffer.from(readableDiff([change], base));
  const [before, after] = [bytesOf(change.before), bytesOf(change.after)];
  if (charset.startsWith('utf16')) {
    // git takes UTF-16 for binary. It skips text between patches, so the readable form goes there.
    const comment = readableDiff([change], base).replace(/[^\n]*\n/g, '# $&');
    return Buffer.from(comment + title + binaryPatch(before, after));
  }
  const body = format(hunksOf(before.toString('latin1'), after.toString('latin1')));
  return Buffer.concat([Buffer.from(title + (body && names)), Buffer.from(body, 'latin1')]);
}

const bytesOf = (file: SourceFile | undefined): Buffer => (file ? encode(file.text, file.encoding) : Buffer.alloc(0));

function headerOf({ before, after }: FileChange, base: string): { title: string; names: string } {
  // git does not patch through a symbolic link.
  const to = relativePath(base, realPath(after.path));
  const from = before ? relativePath(base, realPath(before.path)) : to;
  let title = `diff --git ${quote(`a/${from}`)} ${quote(`b/${to}`)}\n`;
  if (!before) title += 'new file mode 100644\n';
  if (from !== to) title += `rename from ${quote(from)}\nrename to ${quote(to)}\n`;
  const label = (name: string): string => quote(name) + (name.includes(' ') ? '\t' : '');
  return { title, names: `--- ${before ? label(`a/${from}`) : '/dev/null'}\n+++ ${label(`b/${to}`)}\n` };
}

/** git's C-style quoting, for the names that need it. */
function quote(name: string): string {
  const escaped = name.replace(/["\\]|[^ -\uffff]/g, (character) =>
    character < ' ' ? `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}` : `\\${character}`,
  );
  return escaped === name ? name : `"${escaped}"`;
}

/** A run prints a change, counts its lines and places findings in it, all from one comparison. */
const compared = new WeakMap<SourceFile, { before?: SourceFile; hunks: Hunk[] }>();

function textHunks({ before, after }: FileChange): Hunk[] {
  let known = compared.get(after);
  if (!known || known.before !== before)
    compared.set(after, (known = { before, hunks: hunksOf(before?.text ?? '', after.text) }));
  return known.hunks;
}

function format(hunks: Hunk[]): string {
  const range = (start: number, length: number): string => `${length === 0 ? start - 1 : start},${length}`;
  return hunks
    .map(
      (hunk) =>
        `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@\n${hunk.lines.join('\n')}\n`,
    )
    .join('');
}

/** Where a line of the new text stands in the old. A new line counts as the one that it replaced or follows. */
export function lineBefore(change: FileChange, line: number): number {
  const hunk = textHunks(change).findLast(({ newStart }) => newStart <= line);
  if (!hunk) return line;
  let [old, now] = [hunk.oldStart - 1, hunk.newStart - 1];
  for (const [sign] of hunk.lines) {
    if (sign === ' ' || sign === '-') old += 1;
    if ((sign === ' ' || sign === '+') && (now += 1) === line) return Math.max(1, old);
  }
  return old + line - now;
}
