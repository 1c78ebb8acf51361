import { spawn, spawnSync } from 'node:child_process';
import { onTestFinished, vi } from 'vitest';
import { BIN, CLEAN_ENV } from './cli.js';

/** The `script` of util-linux lends a command a terminal. Other systems' take other flags. */
export const hasTerminal = spawnSync('script', ['--version']).status === 0;

const quote = (word: string) => `'${word.replaceAll("'", "'\\''")}'`;

/** Runs the built command in a pseudo-terminal. */
export function runInTerminal(cwd: string, args: string[], env: Record<string, string> = {}) {
  const command = `stty cols 160 rows 50; exec ${[process.execPath, BIN, ...args].map(quote).join(' ')}`;
  const child = spawn('script', ['-qec', command, '/dev/null'], { cwd, env: { ...CLEAN_ENV, TERM: 'xterm', ...env } });
  onTestFinished(() => void child.kill());
  let screen = '';
  let seen = 0;
  child.stdout.setEncoding('utf8').on('data', (text) => (screen += text));
  return {
    /** Waits until `text` appears after the last one waited for. */
    async waitFor(text: string) {
      await vi.waitUntil(() => screen.includes(text, seen), { timeout: 60_000 });
      seen = screen.indexOf(text, seen) + text.length;
    },
    type: (keys: string) => void child.stdin.write(keys),
    ended: new Promise<{ status: number | null; screen: string }>((resolve) =>
      child.on('close', (status) => resolve({ status, screen })),
    ),
  };
}
