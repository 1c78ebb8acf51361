// The answers, from the cache where it has them. webpack and Babel load only when it does not.
import fs from 'node:fs';
import path from 'node:path';
import { printConfig } from '../../api/chain/to-string.js';
import type { Jobs, Settings } from '../protocol.js';
import { describeConfig } from './adapt-config.js';
import { Bundler } from './bundler.js';
import { Cache, cacheFolderFor, fingerprintOf } from './cache.js';
import { loadSetup } from './load-config.js';
import { resolveRequest } from './resolve.js';

type Handlers = { [Job in keyof Jobs]: (...args: Parameters<Jobs[Job]>) => Promise<ReturnType<Jobs[Job]>> };

export interface Session {
  handlers: Handlers;
  isOutdated(): boolean;
}

export async function openSession(given: Settings): Promise<Session> {
  const setup = await loadSetup(given);
  const { root, config, note, liveNodeEnv, settings } = setup;
  const description = { ...describeConfig(config), note };
  const variant = JSON.stringify([root, { ...settings, folder: '', command: '' }, process.env.NODE_ENV, liveNodeEnv]);
  // This script names the others by their hashes, so its text changes with any of our code.
  const ours = [process.version, fs.readFileSync(path.join(import.meta.dirname, 'compile-thread.js'), 'utf8')];
  const cache = new Cache(cacheFolderFor(root), variant, fingerprintOf([config, ours]));

  let bundler: Bundler | undefined;
  const cached = <T>(question: unknown[], work: (bundler: Bundler, dontKeep: () => void) => Promise<T>): Promise<T> =>
    cache.answer(question, (dontKeep) => work((bundler ??= new Bundler(setup)), dontKeep));

  const handlers: Handlers = {
    describe: async () => description,
    print: async () => printConfig(config, { verbose: true }),
    inputs: async () => [...cache.inputs],
    resolve: (folder, request) =>
      cached(['resolve', folder, request], (ready) => resolveRequest(ready, request, path.join(folder, 'index.js'))),
    compile: (file, format, coverage) =>
      cached(['compile', file, format, coverage], async (ready, dontKeep) =>
        (await import('./compile-file.js')).compileFile(ready, file, { format, coverage, dontKeep }),
      ),
    transpile: (unit, layout) =>
      cached(['transpile', unit, layout], async (ready, dontKeep) =>
        (await import('./transpile-file.js')).transpileFile(ready, unit, layout, dontKeep),
      ),
  };
  return { handlers, isOutdated: () => cache.isOutdated() };
}
