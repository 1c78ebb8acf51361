// Processes and folders that must not outlive us, however we end.
import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import type { Socket } from 'node:net';
import os from 'node:os';
import path from 'node:path';

/** A process that leads its own group, or a folder. */
export type Leftover = { pid: number } | { folder: string };

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Clears the last list that it was sent once its input closes, which covers SIGKILL and a crash. */
const WATCHDOG = `
let sent = '';
process.stdin.on('data', (data) => (sent += data)).on('close', () => {
  const leftovers = JSON.parse(sent.trim().split('\\n').pop() || '[]');
  for (const { pid } of leftovers) {
    if (!pid) continue;
    if (process.platform === 'win32') require('child_process').spawnSync('taskkill', ['/pid', pid, '/t', '/f']);
    else try { process.kill(-pid, 'SIGKILL'); } catch {}
  }
  for (const { folder } of leftovers) if (folder) require('fs').rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});`;

const held = new Set<Leftover>();
let watchdog: Socket | undefined;

/** Has it cleared when we end. The returned function clears it now. */
export function clearAtEnd(leftover: Leftover): () => void {
  if (held.size === 0) listen('on');
  held.add(leftover);
  tellWatchdog();
  return () => {
    if (!held.has(leftover)) return;
    clear(leftover);
    held.delete(leftover);
    tellWatchdog();
    if (held.size === 0) listen('off');
  };
}

export interface ScratchFolder {
  /** With links followed. */
  path: string;
  remove(): void;
}

export function scratchFolder(purpose: string): ScratchFolder {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), `webpack-codemod-${purpose}-`)));
  return { path: folder, remove: clearAtEnd({ folder }) };
}

function listen(how: 'on' | 'off'): void {
  process[how]('exit', clearAll);
  for (const signal of SIGNALS) process[how](signal, endBy);
}

function endBy(signal: NodeJS.Signals): void {
  clearAll();
  listen('off');
  // With no listener left, the signal ends us and the shell sees why.
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

function clearAll(): void {
  // Processes first, or they would go on writing into the folders.
  for (const leftover of [...held].sort((a, b) => Number('folder' in a) - Number('folder' in b))) clear(leftover);
  held.clear();
  tellWatchdog();
}

function clear(leftover: Leftover): void {
  if ('folder' in leftover) return fs.rmSync(leftover.folder, { recursive: true, force: true, maxRetries: 5 });
  if (process.platform === 'win32') return void spawnSync('taskkill', ['/pid', String(leftover.pid), '/t', '/f']);
  try {
    process.kill(-leftover.pid, 'SIGKILL');
  } catch {
    // The whole group has ended by itself.
  }
}

function tellWatchdog(): void {
  watchdog ??= startWatchdog();
  watchdog.write(`${JSON.stringify([...held])}\n`);
}

function startWatchdog(): Socket {
  const child = spawn(process.execPath, ['-e', WATCHDOG], {
    cwd: os.tmpdir(),
    detached: true,
    windowsHide: true,
    env: { ...process.env, NODE_OPTIONS: undefined },
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  // Without it we still clear up after every end but SIGKILL.
  child.on('error', () => {}).unref();
  return (child.stdin as Socket).on('error', () => {}).unref();
}
