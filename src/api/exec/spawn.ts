import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import spawn from 'cross-spawn';
import { InputError } from '../../source/errors.js';
import { foldersUp } from '../../source/paths.js';
import { type CallRecord, FOLDER_VARIABLE, type Order, ORDER_FILE } from './protocol.js';

export interface Outcome {
  code: number | null;
  signal: NodeJS.Signals | null;
  calls: CallRecord[];
}

/** For each Node process besides the hook on webpack. */
export interface Additions {
  /** Names in dist/. */
  preloads?: string[];
  env?: NodeJS.ProcessEnv;
}

const SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2'];
const POLL_MS = 200;

/** Runs the command with webpack hooked in it and in every Node process that it starts. */
export async function spawnHooked(order: Order, additions: Additions = {}): Promise<Outcome> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'webpack-codemod-exec-'));
  fs.writeFileSync(path.join(folder, ORDER_FILE), JSON.stringify(order));
  const child = spawn(order.command.name, order.command.args, {
    env: environment(folder, additions),
    // In a dry run, stdout is kept for the diff.
    stdio: ['inherit', order.dryRun ? process.stderr : 'inherit', 'inherit'],
  });
  const pass = (signal: NodeJS.Signals): void => void child.kill(signal);
  const signals = SIGNALS.filter((signal) => signal in os.constants.signals);
  for (const signal of signals) process.on(signal, pass);
  // When only a worker has stopped, its parent may wait for ever or start another.
  const watch = setInterval(() => callsIn(folder).some(({ stop }) => stop) && child.kill(), POLL_MS);
  try {
    return await new Promise<Outcome>((resolve, reject) => {
      child.on('exit', (code, signal) => resolve({ code, signal, calls: callsIn(folder) }));
      child.on('error', ({ code }: NodeJS.ErrnoException) => {
        const next = 'Check the name. It is looked up in node_modules/.bin, then on the PATH.';
        reject(new InputError(`Cannot start ${order.command.name} (${code}).`, { next }));
      });
    });
  } finally {
    clearInterval(watch);
    for (const signal of signals) process.off(signal, pass);
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

function environment(folder: string, { preloads = [], env: added }: Additions): NodeJS.ProcessEnv {
  const { env } = process;
  const pathKey = Object.keys(env).find((key) => key.toUpperCase() === 'PATH') ?? 'PATH';
  const bins = [...foldersUp(process.cwd())].map((each) => path.join(each, 'node_modules', '.bin'));
  const files = ['preload.cjs', ...preloads].map((name) => path.join(import.meta.dirname, name));
  const flags = files.map((file) => `--require "${file.replace(/["\\]/g, '\\$&')}"`);
  return {
    ...env,
    ...added,
    [pathKey]: [...bins, env[pathKey]].filter(Boolean).join(path.delimiter),
    NODE_OPTIONS: `${env.NODE_OPTIONS ?? ''} ${flags.join(' ')}`.trim(),
    [FOLDER_VARIABLE]: folder,
  };
}

function callsIn(folder: string): CallRecord[] {
  const names = fs.readdirSync(folder).filter((name) => name.endsWith('.call'));
  return names.sort().map((name) => JSON.parse(fs.readFileSync(path.join(folder, name), 'utf8')) as CallRecord);
}
