// Node runs these on a thread of their own. They leave each decision to the thread that has the compiler.
import type { LoadFnOutput, LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { MessagePort } from 'node:worker_threads';

export interface ImportQuestion {
  id: number;
  file: string;
  isEntry: boolean;
}

export interface ImportAnswer {
  id: number;
  /** With none, Node loads the file. */
  loaded?: LoadFnOutput;
}

let port: MessagePort;
let entry: string | undefined;
const waiting: ((loaded: ImportAnswer['loaded']) => void)[] = [];

export function initialize(given: MessagePort): void {
  port = given.on('message', ({ id, loaded }: ImportAnswer) => waiting[id]?.(loaded));
}

export const resolve: ResolveHook = async (request, context, next) => {
  const resolved = await next(request, context);
  if (context.parentURL === undefined) entry = resolved.url;
  return resolved;
};

export const load: LoadHook = async (url, context, next) => {
  if (!url.startsWith('file:') || url.includes('/node_modules/')) return next(url, context);
  const loaded = await new Promise<ImportAnswer['loaded']>((done) => {
    port.postMessage({
      id: waiting.push(done) - 1,
      file: fileURLToPath(url),
      isEntry: url === entry,
    } satisfies ImportQuestion);
  });
  return loaded ? { ...loaded, shortCircuit: true } : next(url, context);
};
