import { diffLines } from 'diff';
import type { Location } from '../source/errors.js';
import type { SourceFile } from '../source/source-file.js';
import type { Workspace } from '../source/workspace.js';
import type { Finding } from './result.js';

/** Findings, each tied to the version of the file that it was made in, since lines move from stage to stage. */
export class Findings {
  readonly #found: { finding: Finding; file?: SourceFile }[] = [];

  add(finding: Finding, file?: SourceFile): void {
    this.#found.push({ finding, file });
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
    const unique = new Map<string, Finding>();
    for (const { finding, file } of this.#found) {
      const change =
        file && changes.find(({ before, after }) => before?.path === file.path || after.path === file.path);
      const location = file
        ? move(finding.location, file, finding.kind === 'change' ? change?.before : change?.after)
        : finding.location;
      const key = JSON.stringify([finding.kind, finding.id, finding.message, location.file, location.line]);
      if (!unique.has(key)) unique.set(key, { ...finding, location });
    }
    return [...unique.values()];
  }
}

/** For each line of `from`, its number in `to`, or that of what took its place. */
function lineMap(from: string, to: string): number[] {
  const lines: number[] = [];
  const parts = diffLines(from, to, { ignoreWhitespace: true });
  let line = 1;
  parts.forEach(({ added, removed, count }, at) => {
    const room = !removed ? count : parts[at + 1]?.added ? (parts[at + 1]?.count ?? 1) : 1;
    for (let offset = 0; offset < count && !added; offset += 1) lines.push(line + Math.min(offset, room - 1));
    if (!removed) line += count;
  });
  return lines;
}
