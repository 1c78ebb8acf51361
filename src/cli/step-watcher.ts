import { stripVTControlCharacters } from 'node:util';
import { printable, shownPath } from '../report/text.js';
import type { Watcher } from '../verify/watcher.js';
import type { BuildFlags } from './flags/verify.js';
import { say } from './output.js';

const DEFAULT_SECONDS = 600;
const CLEAR_LINE = '\r\u001B[K';

/** Names each step. A terminal then shows its time and its last line, and a log a line each half minute. */
export function stepWatcher(root: string, { timeLimit = DEFAULT_SECONDS }: BuildFlags): Watcher {
  const { stderr } = process;
  const redraws = stderr.isTTY && process.env.TERM !== 'dumb';
  return async (label, work) => {
    say(shownPath(root) === '.' ? label : `${label}: ${printable(shownPath(root))}`);
    const started = performance.now();
    let lastLine = '';
    const onOutput = (text: string): void => {
      lastLine =
        stripVTControlCharacters(text)
          .trim()
          .split(/[\r\n]/)
          .at(-1)
          ?.trim() || lastLine;
    };
    const show = (): void => {
      const line = printable(`  ${Math.round((performance.now() - started) / 1000)} s  ${lastLine}`).trimEnd();
      if (redraws) stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1));
      else say(line.slice(0, 120));
    };
    const timer = setInterval(show, redraws ? 500 : 30_000);
    try {
      return await work({ timeLimitMs: timeLimit * 1000, onOutput });
    } finally {
      clearInterval(timer);
      if (redraws) stderr.write(CLEAR_LINE);
    }
  };
}
