// The thread that compiles. The other one is blocked until it gets an answer, so every way out gives one.
import fs from 'node:fs';
import { workerData } from 'node:worker_threads';
import { InputError } from '../../source/errors.js';
import type { ThreadData } from '../compiler.js';
import type { Answer, Question } from '../protocol.js';
import { openSession, type Session } from './jobs.js';
import { recordAllReads } from './reads.js';

const RECHECK_MS = 1000;

const { settings, port, signal } = workerData as ThreadData;
let session: Session | undefined;
let checkedAt = performance.now();
let asked: Question | undefined;

function answer(message: Answer): void {
  if (!asked) return;
  asked = undefined;
  port.ref();
  port.postMessage(message);
  Atomics.store(signal, 0, 1);
  Atomics.notify(signal, 0);
}

function fail(error: unknown, isFatal = false): void {
  const text =
    error instanceof Error ? ((process.env.WEBPACK_CODEMOD_DEBUG && error.stack) ?? error.message) : String(error);
  const known = error instanceof InputError ? error : new InputError(text);
  const fatal = isFatal || !session || 'fatal' in known;
  const subject =
    asked?.job === 'compile' ? asked.args[0] : (asked?.args[0] as { source?: string } | undefined)?.source;
  const location =
    known.location ??
    (typeof subject === 'string' && !('fatal' in known) && session ? { file: subject, line: 1, column: 1 } : undefined);
  answer({ failure: { message: known.message, location, text: known.text, next: known.next, fatal } });
}

async function handle({ job, args, recheck }: Question): Promise<Answer> {
  if (session && (recheck || performance.now() - checkedAt > RECHECK_MS)) {
    if (session.isOutdated()) return { outdated: true };
    checkedAt = performance.now();
  }
  session ??= await openSession(settings);
  return { value: await (session.handlers[job] as (...args: unknown[]) => Promise<unknown>)(...args) };
}

// A thread's output waits for the blocked thread, and stdout belongs to the command.
for (const stream of [process.stdout, process.stderr]) {
  stream.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    fs.writeSync(2, Buffer.from(chunk));
    rest.find((each) => typeof each === 'function')?.();
    return true;
  };
}
process.on('uncaughtException', (error) => fail(error, true));
process.on('beforeExit', () => fail(new Error('The config or a loader never finished.'), true));
process.exit = (code): never => {
  throw new Error(`The config or a loader called process.exit(${code ?? ''}).`);
};
recordAllReads();
port.on('message', (question: Question) => {
  asked = question;
  // With nothing else to wait for, a loader that never calls back ends in `beforeExit`.
  port.unref();
  handle(question).then(answer, fail);
});
