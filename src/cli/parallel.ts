// Many packages are migrated on several threads. Each thread takes the next package that no other has taken.
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { withoutTrees } from '../migrate/batch.js';
import type { MigrateOptions, MigrationResult } from '../migrate/result.js';
import { openSite, type Site } from '../project/site.js';
import { InputError, type InputErrorDetails } from '../source/errors.js';
import { migrateAlone } from './migrate-alone.js';

/** A thread needs about this many packages to pay for starting and warming up. */
const PACKAGES_PER_THREAD = 8;
/** Each costs about 100 MB, which the results of a very large run need for themselves. */
const maxThreads = (packages: number): number => (packages > 400 ? 2 : 3);

interface Job {
  sites: Site[];
  options: MigrateOptions;
  /** How many packages have been taken. */
  taken: Int32Array;
}

/** A result as a message carries it: classes arrive as their public fields, and errors as their text alone. */
type Message = Omit<MigrationResult, 'error'> & { error?: InputErrorDetails & { message: string } };

function take({ sites, taken }: Job): Site | undefined {
  return sites[Atomics.add(taken, 0, 1)];
}

async function migrateSite(site: Site, { options }: Job): Promise<Message> {
  const { error, changes, ...result } = await migrateAlone(openSite(site), options);
  return { ...result, changes: changes.map(withoutTrees), error: error && { ...error, message: error.message } };
}

function resultOf({ error, changes, ...result }: Message): MigrationResult {
  return { ...result, changes: changes.map(withoutTrees), error: error && new InputError(error.message, error) };
}

export async function migrateInWorker(): Promise<void> {
  const job = workerData as Job;
  for (let site = take(job); site; site = take(job)) parentPort?.postMessage(await migrateSite(site, job));
}

/** Starts on all of `sites`, and gives a function that waits for one. This thread works while it waits. */
export function migrateInParallel(sites: Site[], options: MigrateOptions): (site: Site) => Promise<MigrationResult> {
  const job = { sites, options, taken: new Int32Array(new SharedArrayBuffer(4)) };
  const done = new Map<string, Message>();
  const threads = Math.min(
    availableParallelism(),
    Math.floor(sites.length / PACKAGES_PER_THREAD),
    maxThreads(sites.length),
  );
  const exits = Array.from({ length: threads - 1 }, () => {
    const worker = new Worker(new URL('./worker.cjs', import.meta.url), { workerData: job });
    worker.on('message', (message: Message) => done.set(message.root, message));
    return once(worker, 'exit');
  });
  // A worker that fails, say for want of memory, leaves its package to this thread.
  const ended = Promise.allSettled(exits);

  return async (wanted) => {
    while (!done.has(wanted.root)) {
      const site = take(job);
      if (!site) break;
      done.set(site.root, await migrateSite(site, job));
      await setImmediate();
    }
    if (!done.has(wanted.root)) await ended;
    const message = done.get(wanted.root) ?? (await migrateSite(wanted, job));
    done.delete(wanted.root);
    return resultOf(message);
  };
}
