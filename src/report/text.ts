import picocolors from 'picocolors';
import type { Location } from '../source/errors.js';
import { shownPath } from '../source/paths.js';

export { shownPath };

export type Colors = ReturnType<typeof picocolors.createColors>;

/** Colour is for terminals. NO_COLOR turns it off, and FORCE_COLOR turns it on elsewhere. */
export function colorsFor(stream: { isTTY?: boolean }): Colors {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const wanted = FORCE_COLOR ? !['0', 'false'].includes(FORCE_COLOR) : stream.isTTY === true && TERM !== 'dumb';
  return picocolors.createColors(wanted && !NO_COLOR);
}

/** `file:line`, which terminals and editors make a link of. */
export function shownLocation({ file, line }: Location): string {
  return `${shownPath(file)}:${line}`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function indent(text: string, prefix = '  '): string {
  return text.replace(/^(?=.)/gm, prefix);
}

/** Text from a user's files must not be able to steer the terminal, or a CI runner that reads the log for commands. */
export function printable(text: string): string {
  return withoutControls(text).replace(/^(\s*):(?=:)|##(?=(vso)?\[)/gm, '$& ');
}

function withoutControls(text: string): string {
  return text.replace(/\r(?=\n)/g, '').replace(/(?![\n\t])\p{Cc}/gu, '\uFFFD');
}

export function colorDiff(diff: string, colors: Colors): string {
  let inHunk = false;
  return withoutControls(diff).replace(/[^\n]+/g, (line) => {
    if (line.startsWith('diff --git ')) inHunk = false;
    if (line.startsWith('@@')) inHunk = true;
    if (!inHunk) return colors.bold(line);
    const paint = { '@': colors.cyan, '+': colors.green, '-': colors.red }[line.charAt(0)];
    return paint ? paint(line) : line;
  });
}
