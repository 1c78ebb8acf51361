import { stripVTControlCharacters } from 'node:util';
import { clearAtEnd } from './leftovers.js';

export interface CommandOptions {
  cwd: string;
  /** Laid over our own environment. `undefined` takes a variable away. */
  env?: NodeJS.ProcessEnv;
  timeLimitMs?: number;
  /** Ends it early. */
  signal?: AbortSignal;
  /** Called with each piece of stdout and stderr. */
  onOutput?: (text: string) => void;
}

export interface CommandResult {
  ok: boolean;
  /** Completes "The command …": `ended with exit code 1`, `is not installed`, `did not end within 600 s`. */
  ending: string;
  missing: boolean;
  timedOut: boolean;
  /** stdout and stderr as they came, without colours. The middle of a very long one is left out. */
  output: string;
  stdout: string;
  durationMs: number;
}

const KEPT_AT_EACH_END = 500_000;
/** How long a finished command's output may stay open, held by something that it started. */
const DRAIN_MS = 500;

/** Runs a program without a shell or input. It and all that it starts end with it, at the time limit, or with us. */
export async function runCommand(program: string, args: string[], options: CommandOptions): Promise<CommandResult> {
  const { default: spawn } = await import('cross-spawn');
  const { cwd, env, timeLimitMs, onOutput } = options;
  const started = performance.now();
  const child = spawn(program, args, {
    cwd,
    env: { ...process.env, PWD: cwd, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: process.platform !== 'win32',
    windowsHide: true,
  });
  const end = child.pid === undefined ? () => {} : clearAtEnd({ pid: child.pid });
  options.signal?.addEventListener('abort', end);

  let [output, stdout] = ['', ''];
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding('utf8').on('data', (text: string) => {
      output = shortened(output + text);
      if (stream === child.stdout) stdout = shortened(stdout + text);
      onOutput?.(text);
    });
  }

  let timedOut = false;
  const timers: NodeJS.Timeout[] = [];
  if (timeLimitMs !== undefined) timers.push(setTimeout(() => ((timedOut = true), end()), timeLimitMs));
  const { ending, ok, missing } = await new Promise<{ ending: string; ok?: boolean; missing?: boolean }>((resolve) => {
    const ended = (status: number | null, signal: string | null): void =>
      resolve({ ok: status === 0, ending: `ended with ${signal ?? `exit code ${status}`}` });
    child.on('error', ({ code, message }: NodeJS.ErrnoException) =>
      resolve(code === 'ENOENT' ? { ending: 'is not installed', missing: true } : { ending: `failed: ${message}` }),
    );
    child.on('exit', (status, signal) => timers.push(setTimeout(ended, DRAIN_MS, status, signal)));
    child.on('close', ended);
  });
  timers.forEach(clearTimeout);
  end();
  for (const stream of [child.stdout, child.stderr]) stream?.destroy();
  return {
    ok: ok === true && !timedOut,
    ending: timedOut ? `did not end within ${(timeLimitMs ?? 0) / 1000} s` : ending,
    missing: missing === true,
    timedOut,
    output: stripVTControlCharacters(output),
    stdout,
    durationMs: performance.now() - started,
  };
}

function shortened(text: string): string {
  if (text.length < 3 * KEPT_AT_EACH_END) return text;
  return `${text.slice(0, KEPT_AT_EACH_END)}\n…\n${text.slice(-KEPT_AT_EACH_END)}`;
}
