import type { Context } from '../../src/migrate/transform.js';
import { originAt } from '../../src/project/application/application.js';
import { type Caller, otherCallersOf } from '../../src/project/scripts/other-callers.js';
import type { Script } from '../../src/project/scripts/scripts.js';
import type { Origin, SourceFile } from '../../src/source/source-file.js';

export interface Rewrite {
  id: string;
  /** The flag or program that it is about. */
  subject: string;
  start: number;
  end: number;
  text: string;
}

/** A script's text with the rewrites made. They must not overlap. */
export function applyRewrites(script: string, rewrites: Rewrite[]): string {
  const backwards = [...rewrites].sort((a, b) => b.start - a.start);
  return backwards.reduce((text, { start, end, text: put }) => text.slice(0, start) + put + text.slice(end), script);
}

const shown = (text: string): string => `\`${text.replace(/\s+/g, ' ').trim()}\``;

/** Changes the commands in Makefiles, shell scripts and their like. Where that is not safe, the new one is offered. */
export function rewriteCallers(
  context: Context,
  scripts: Script[],
  rewritesOf: (caller: Caller, at: Origin) => Rewrite[],
): void {
  const made = new Map<SourceFile, { at: Origin; command: string; rewrites: Rewrite[] }[]>();
  for (const caller of otherCallersOf(context.project, scripts)) {
    const { file, offset, text } = caller;
    const at = originAt(file, Math.max(0, offset));
    // A program that a variable stands for is changed where that is defined.
    const rewrites = rewritesOf(caller, at).filter(
      ({ start }) => !text.startsWith('webpack', start) || file.text.startsWith('webpack', offset + start),
    );
    if (rewrites.length === 0) continue;
    const command = shown(applyRewrites(text, rewrites));
    // Only the variable's value would tell a file's folder from its name.
    const splitsVariable = rewrites.some((each) => /--output-path \W?\.\W? --output-filename \W?[$%]/.test(each.text));
    if (caller.isList || splitsVariable) {
      const apart = splitsVariable ? ", with the variable's folder in `--output-path`" : '';
      context.manual(at, 'This command has to change for the new command line.', `Make it run ${command}${apart}.`);
      continue;
    }
    const inFile = rewrites.map((each) => ({ ...each, start: each.start + offset, end: each.end + offset }));
    made.set(file, [...(made.get(file) ?? []), { at, command, rewrites: inFile }]);
  }
  for (const [file, lines] of made) {
    const text = applyRewrites(
      file.text,
      lines.flatMap(({ rewrites }) => rewrites),
    );
    const commands = [...new Set(lines.map(({ command }) => command))].join(', ');
    context.change(lines[0]?.at, `This file now runs ${commands}.`, (edit) => edit.writeFile(file.path, text));
  }
}
