import type { Location } from '../source/errors.js';
import type { Shortfall } from '../source/limits.js';
import { changedBlocks, linesOf } from '../source/line-diff.js';
import type { Origin, SourceFile } from '../source/source-file.js';
import { locationOf } from '../source/syntax.js';
import type { Workspace } from '../source/workspace.js';
import type { Finding } from './result.js';

interface Found {
  finding: Finding;
  file?: SourceFile;
  /** The first line of the code that it is about. */
  code: string;
  lastResort: boolean;
}

const firstWord = (code: string): string => /[\w$-]+/.exec(code)?.[0] ?? '';

/** Columns shift with the edits, so two places on one line are told apart by their text. */
function isSamePlace(a: Found, b: Found): boolean {
  const [here, there] = [a.finding.location, b.finding.location];
  if (here.file !== there.file || here.line !== there.line) return false;
  return a.code.includes(firstWord(b.code)) || b.code.includes(firstWord(a.code));
}

/** Findings, each tied to the version of the file that it was made in, since lines move from stage to stage. */
export class Findings {
  readonly #found: Found[] = [];

  /** A `lastResort` item is dropped when another manual item is about the same code. */
  add(finding: Finding, at?: Origin, lastResort = false): void {
    this.#found.push({ finding, file: at?.file, code: at?.file.slice(at.node).split('\n', 1)[0] ?? '', lastResort });
  }

  /** A file that needs a person gets no note besides. */
  addShortfalls(shortfalls: Shortfall[]): void {
    const urgent = new Set(shortfalls.flatMap(({ where, next }) => (next ? [where] : [])));
    for (const { where, message, next } of shortfalls) {
      if (!next && urgent.has(where)) continue;
      const at = typeof where === 'string' ? undefined : where;
      const location = at ? locationOf(at) : { file: where as string, line: 1, column: 1 };
      this.add({ kind: next ? 'manual' : 'note', id: 'limit', message, next, location }, at);
    }
  }

  /** Changes point into the files as they were, and the rest into the files as they will be. */
  settle(workspace: Workspace): Finding[] {
    const changes = workspace.changes();
    const maps = new Map<SourceFile, Map<SourceFile, number[]>>();
    const move = (location: Location, from: SourceFile, to: SourceFile | undefined): Location => {
      if (!to || to.text === from.text) return { ...location, file: to?.path ?? location.file };
      const known = maps.get(from) ?? new Map<SourceFile, number[]>();
      maps.set(from, known.set(to, known.get(to) ?? lineMap(from.text, to.text)));
      return { ...location, file: to.path, line: known.get(to)?.[location.line - 1] ?? location.line };
    };
    const unique = new Map<string, Found>();
    for (const found of this.#found) {
      const { finding, file } = found;
      const change =
        file && changes.find(({ before, after }) => before?.path === file.path || after.path === file.path);
      const location = file
        ? move(finding.location, file, finding.kind === 'change' ? change?.before : change?.after)
        : finding.location;
      const key = JSON.stringify([finding.kind, finding.id, finding.message, location.file, location.line]);
      if (!unique.has(key)) unique.set(key, { ...found, finding: { ...finding, location } });
    }
    const all = [...unique.values()];
    const specific = all.filter(({ finding, lastResort }) => finding.kind === 'manual' && !lastResort);
    return all
      .filter((each) => !each.lastResort || !specific.some((other) => isSamePlace(each, other)))
      .map(({ finding }) => finding);
  }
}

/** For each line of `from`, its number in `to`, or that of what took its place. */
function lineMap(from: string, to: string): number[] {
  const trimmed = (text: string): string[] => linesOf(text).map((line) => line.trim());
  const before = trimmed(from);
  const lines: number[] = [];
  let shift = 0;
  const keepUntil = (end: number): void => {
    while (lines.length < end) lines.push(lines.length + 1 + shift);
  };
  for (const block of changedBlocks(before, trimmed(to))) {
    keepUntil(block.from);
    const last = Math.max(0, block.added - 1);
    for (let offset = 0; offset < block.removed; offset += 1) lines.push(block.to + 1 + Math.min(offset, last));
    shift += block.added - block.removed;
  }
  keepUntil(before.length);
  return lines;
}
