// webpack is asynchronous and `require` is not, so a thread compiles while this one waits.
import path from 'node:path';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { FOLDER_VARIABLE } from '../api/exec/protocol.js';
import { InputError } from '../source/errors.js';
import { type Answer, type Failure, INSIDE_VARIABLE, type Jobs, type Question, type Settings } from './protocol.js';

export interface ThreadData {
  settings: Settings;
  port: MessagePort;
  /** Becomes 1 when an answer is waiting. */
  signal: Int32Array;
}

export class CompileError extends InputError {
  override name = 'CompileError';
  readonly fatal: boolean;

  constructor(failure: Failure) {
    super(failure.message, failure);
    this.fatal = failure.fatal === true;
  }
}

export class Compiler {
  #thread?: { worker: Worker; port: MessagePort; signal: Int32Array };
  #recheck = false;
  readonly #env: NodeJS.ProcessEnv;

  /** The config sees the environment as it is now, whatever tests do to it later. */
  constructor(
    private readonly settings: Settings,
    env: NodeJS.ProcessEnv = {},
  ) {
    this.#env = { ...process.env, ...env, [INSIDE_VARIABLE]: '1' };
    // The thread applies the codemods itself.
    delete this.#env[FOLDER_VARIABLE];
  }

  ask<Job extends keyof Jobs>(job: Job, ...args: Parameters<Jobs[Job]>): ReturnType<Jobs[Job]> {
    const { port, signal } = (this.#thread ??= this.#start());
    Atomics.store(signal, 0, 0);
    port.postMessage({ job, args, recheck: this.#recheck } satisfies Question);
    this.#recheck = false;
    Atomics.wait(signal, 0, 0);
    const answer = receiveMessageOnPort(port)?.message as Answer;
    if ('value' in answer) return answer.value as ReturnType<Jobs[Job]>;
    if ('outdated' in answer || answer.failure.fatal) this.close();
    if ('outdated' in answer) return this.ask(job, ...args);
    throw new CompileError(answer.failure);
  }

  /** Has the next question look for changes to the config, which others do only once a second. */
  recheck(): void {
    this.#recheck = true;
  }

  close(): void {
    void this.#thread?.worker.terminate();
    this.#thread = undefined;
  }

  #start(): { worker: Worker; port: MessagePort; signal: Int32Array } {
    const { port1, port2 } = new MessageChannel();
    const signal = new Int32Array(new SharedArrayBuffer(4));
    const worker = new Worker(path.join(import.meta.dirname, 'compile-thread.js'), {
      workerData: { settings: this.settings, port: port2, signal } satisfies ThreadData,
      transferList: [port2],
      env: this.#env,
      execArgv: [],
    });
    worker.unref();
    return { worker, port: port1, signal };
  }
}
