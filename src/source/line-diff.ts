import { diffArrays } from 'diff';

/** Lines that give way to others. `from` and `to` are where they start in the old and the new text, counted from 0. */
export interface Block {
  from: number;
  to: number;
  removed: number;
  added: number;
}

/** Each with its line end. */
export const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** The fewest lines to remove and add. */
export function changedBlocks(before: string[], after: string[]): Block[] {
  // The search takes the square of the lines that differ. Most of those are on one side only, and need no search.
  const [old, fresh] = [alsoIn(before, after), alsoIn(after, before)];
  const blocks: Block[] = [];
  let [from, to] = [0, 0];
  const keep = (oldLine: number, newLine: number): void => {
    if (oldLine > from || newLine > to) blocks.push({ from, to, removed: oldLine - from, added: newLine - to });
    from = oldLine + 1;
    to = newLine + 1;
  };
  let [left, right] = [0, 0];
  for (const { added, removed, count } of diffArrays(old.lines, fresh.lines)) {
    if (added) right += count;
    else if (removed) left += count;
    else
      for (let kept = 0; kept < count; kept += 1) keep(old.places[left++] as number, fresh.places[right++] as number);
  }
  keep(before.length, after.length);
  return blocks;
}

function alsoIn(all: string[], others: string[]): { lines: string[]; places: number[] } {
  const known = new Set(others);
  const places: number[] = [];
  return { lines: all.filter((line, at) => known.has(line) && places.push(at)), places };
}

/** A piece of a unified diff. Its lines have their sign and no line end. */
export interface Hunk {
  oldStart: number;
  oldLines: number;
  newStart: number;
  newLines: number;
  lines: string[];
}

const CONTEXT = 3;

export function hunksOf(beforeText: string, afterText: string): Hunk[] {
  const [before, after] = [linesOf(beforeText), linesOf(afterText)];
  const groups: Block[][] = [];
  let end = -Infinity;
  for (const block of changedBlocks(before, after)) {
    if (block.from - end > 2 * CONTEXT) groups.push([]);
    groups.at(-1)?.push(block);
    end = block.from + block.removed;
  }
  return groups.map((blocks) => hunkOf(blocks, before, after));
}

function hunkOf(blocks: Block[], before: string[], after: string[]): Hunk {
  const first = blocks[0] as Block;
  const lead = Math.min(CONTEXT, first.from);
  const hunk: Hunk = {
    oldStart: first.from - lead + 1,
    oldLines: 0,
    newStart: first.to - lead + 1,
    newLines: 0,
    lines: [],
  };
  const show = (sign: string, lines: string[]): void => {
    if (sign !== '+') hunk.oldLines += lines.length;
    if (sign !== '-') hunk.newLines += lines.length;
    for (const line of lines) {
      if (line.endsWith('\n')) hunk.lines.push(sign + line.slice(0, -1));
      else hunk.lines.push(sign + line, '\\ No newline at end of file');
    }
  };
  let shown = first.from - lead;
  for (const { from, to, removed, added } of blocks) {
    show(' ', before.slice(shown, from));
    show('-', before.slice(from, from + removed));
    show('+', after.slice(to, to + added));
    shown = from + removed;
  }
  show(' ', before.slice(shown, shown + CONTEXT));
  return hunk;
}
