// Runs in a process of its own, in the copy: builds a config that no script builds, as the command line would.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Configuration } from 'webpack';
import type { Trial } from './protocol.js';

type Bundler = typeof import('webpack');

const trial = JSON.parse(process.argv[3] ?? '') as Trial;

async function load(): Promise<Configuration[]> {
  let exported: unknown;
  try {
    exported = await import(pathToFileURL(trial.configFile).href);
  } catch (error) {
    // As webpack-cli does, for TypeScript and for `import` beside `__dirname`.
    if (
      !/\.[cm]?tsx?$/.test(trial.configFile) &&
      !/^\s*(import|export)\s/m.test(fs.readFileSync(trial.configFile, 'utf8'))
    )
      throw error;
    const { createJiti } = await import('jiti');
    exported = await createJiti(trial.configFile, { fsCache: false }).import(trial.configFile);
  }
  const unwrap = async (value: unknown): Promise<unknown> => {
    const awaited = await value;
    if (typeof awaited === 'function') return awaited(trial.env, trial.argv);
    const inner = (awaited as { default?: unknown } | undefined)?.default;
    return inner === undefined ? awaited : unwrap(inner);
  };
  return (await Promise.all([await unwrap(exported)].flat().map(unwrap))) as Configuration[];
}

function fail(error: unknown, heading?: string): never {
  const { message = String(error), stack = '' } = Object(error) as Partial<Error>;
  const frame = stack.split('\n').find((line) => line.includes(process.cwd()) && !line.includes('node_modules'));
  fs.writeSync(2, `${[heading, message, frame?.trim()].filter(Boolean).join('\n')}\n`);
  process.exit(1);
}

async function build(): Promise<void> {
  const bundler = createRequire(path.resolve('package.json'))(trial.bundler) as Bundler & { rspack?: Bundler };
  const all = await load().catch((error: unknown) => fail(error, `Failed to load '${trial.configFile}' config`));
  const takesMode = Boolean(bundler.rspack) || parseInt(bundler.version) >= 4;
  const configs = all
    .filter(({ name = '' }) => trial.names.length === 0 || trial.names.includes(name))
    .map((config) => ({ ...config, ...(trial.mode && takesMode && { mode: trial.mode as Configuration['mode'] }) }));
  // Plugins may keep timers and workers alive.
  (bundler.rspack ?? bundler)(configs).run((error, stats) =>
    error ? fail(error) : process.exit(stats?.hasErrors() ? 1 : 0),
  );
}

process.on('uncaughtException', (error) => fail(error));
build().catch(fail);
