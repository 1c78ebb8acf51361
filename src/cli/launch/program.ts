export { main } from '../main.js';

/** The body of a worker thread. */
export async function work(): Promise<void> {
  await (await import('../parallel.js')).migrateInWorker();
}
