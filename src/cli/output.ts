import { colorsFor } from '../report/text.js';

export const stdoutColors = colorsFor(process.stdout);
export const stderrColors = colorsFor(process.stderr);

/** The command's answer. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** Anything that is not the answer: errors, questions, and summaries while stdout holds a diff or JSON. */
export function say(text: string): void {
  process.stderr.write(`${text}\n`);
}

export function printJson(document: unknown): void {
  print(JSON.stringify(document, null, 2));
}

/** Questions are drawn on stderr, so they can be asked while stdout is redirected. */
export function canAsk(): boolean {
  return process.stdin.isTTY === true && process.stderr.isTTY === true;
}
