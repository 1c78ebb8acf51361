// Runs the project's config as webpack-cli would, and applies the codemods to it.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Jiti from 'jiti';
import type { Configuration } from 'webpack';
import { explained } from '../../api/codemod-error.js';
import { runNow } from '../../api/codemod.js';
import { type Data, isObject } from '../../api/data.js';
import { liveTools } from '../../api/live-tools.js';
import { loadCodemods, planCodemods } from '../../api/load-codemods.js';
import { InputError } from '../../source/errors.js';
import { onDemand } from '../../source/on-demand.js';
import { foldersUp, isInside, relativePath } from '../../source/paths.js';
import { projectTop } from '../project-top.js';
import type { Settings } from '../protocol.js';
import { adaptConfig } from './adapt-config.js';
import { cacheFolderFor } from './cache.js';
import { findConfig } from './find-config.js';
import { noteModule } from './reads.js';
import { withStoredChoice } from './stored-choice.js';

export type Webpack = typeof import('webpack');

export interface Setup {
  root: string;
  settings: Settings;
  config: Configuration;
  /** Loads it, which a run that finds everything in the cache never needs. */
  webpack(): Webpack;
  /** `process.env.NODE_ENV` is left for the running program to read. */
  liveNodeEnv: boolean;
  note?: string;
}

const jiti = onDemand<typeof Jiti>('jiti');

export async function loadSetup(given: Settings): Promise<Setup> {
  const top = projectTop(given.folder);
  const folders = [...foldersUp(given.folder)].filter((folder) => isInside(top, folder));
  const home = folders.find((folder) => fs.existsSync(path.join(folder, 'package.json'))) ?? given.folder;
  const settings = withStoredChoice(given, home);
  const found = settings.config ? { file: settings.config, folder: home } : await findConfig(folders);
  const root = found?.folder ?? home;
  const liveNodeEnv = process.env.NODE_ENV !== undefined && !settings.mode && !settings.target;
  // Many configs and Babel presets refuse to work without it.
  process.env.NODE_ENV ??= settings.mode === 'production' ? 'production' : 'development';

  const { entry, major } = locateWebpack([found?.file, path.join(root, '_')]);
  const webpack = (): Webpack => createRequire(entry)(entry) as Webpack;
  const all = found ? await loadConfigs(found.file, root, settings, major) : [{}];
  const config = choose(all, settings);
  config.mode = (settings.mode as Configuration['mode']) ?? config.mode ?? 'development';
  config.context ??= root;

  const plan = settings.plan ?? planCodemods([], home, { optional: true });
  if (plan.steps.length > 0 || plan.config) {
    for (const { file } of plan.steps) noteModule(file);
    // What webpack's defaults would give a codemod to add to.
    if (!found) Object.assign(config, { module: { rules: [] }, resolve: {}, plugins: [] });
    runNow(config, loadCodemods(plan), {}, Object.assign(liveTools(root, webpack()), { command: settings.command }));
  }
  const name = found && relativePath(process.cwd(), found.file);
  const note =
    all.length > 1 && !settings.configName
      ? `Compiling with config ${config.name ?? all.indexOf(config) + 1} of the ${all.length} in ${name}. --config-name chooses another.`
      : found && 'unusual' in found
        ? `Compiling with ${name}.`
        : undefined;
  return { root, settings, config: adaptConfig(config, settings), webpack, liveNodeEnv, note };
}

/** The one that the config would get, or else our own. */
function locateWebpack(from: (string | undefined)[]): { entry: string; major: number } {
  for (const file of [...from, import.meta.url]) {
    if (!file) continue;
    const require = createRequire(file);
    let manifest: string;
    try {
      manifest = require.resolve('webpack/package.json');
    } catch {
      continue;
    }
    const { version } = JSON.parse(fs.readFileSync(manifest, 'utf8')) as { version: string };
    if (parseInt(version) >= 4) return { entry: require.resolve('webpack'), major: parseInt(version) };
    throw new InputError(`Compiling single files needs webpack 4 or 5, and the project has ${version}.`, {
      next: 'Run `webpack-codemod migrate` first.',
    });
  }
  throw new InputError('webpack is not installed.', { next: 'Install it.' });
}

async function loadConfigs(file: string, root: string, settings: Settings, major: number): Promise<Configuration[]> {
  const shown = relativePath(process.cwd(), file);
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new InputError(`Cannot find the config ${shown}.`, { next: 'Check the path.' });
  const mode = settings.mode ?? 'development';
  const unwrap = async (value: unknown): Promise<unknown[]> => {
    const awaited = await value;
    if (Array.isArray(awaited)) return (await Promise.all(awaited.map(unwrap))).flat();
    if (typeof awaited !== 'function')
      return isObject(awaited) && awaited.default ? unwrap(awaited.default) : [awaited];
    // create-react-app's function, ejected or not, takes the mode.
    const takesMode = /^[^)]*\bwebpackEnv\b/.test(String(awaited)) && /\bisEnvProduction\b/.test(String(awaited));
    const env = takesMode ? mode : envOf(settings.env ?? [], major);
    return unwrap(awaited(env, { mode, env }));
  };
  let configs: unknown[];
  try {
    noteModule(file);
    const isPlain = !/\.([cm]?ts|mjs)$/.test(file) && !/^\s*(import|export)\s/m.test(fs.readFileSync(file, 'utf8'));
    const options = { fsCache: path.join(cacheFolderFor(root), 'jiti'), interopDefault: false };
    configs = await unwrap(isPlain ? createRequire(file)(file) : jiti().createJiti(file, options).import(file));
  } catch (error) {
    throw explained(`Cannot load the config ${shown}`, error);
  }
  if (configs.length > 0 && configs.every(isObject)) return configs;
  throw new InputError(`${shown} does not export a config.`, { next: 'Export an object, a list or a function.' });
}

/** `a.b=c` and `flag`, as webpack-cli reads them. Before version 4 of that, one bare word stayed a string. */
function envOf(words: string[], major: number): unknown {
  const env: Data = {};
  for (const word of words) {
    const [name = '', value = true] = word.split(/=(.*)/s);
    const keys = name.split('.');
    const owner = keys.slice(0, -1).reduce((outer, key) => (outer[key] = { ...(outer[key] as Data) }), env);
    owner[keys.at(-1) ?? ''] = value;
  }
  const [only = '='] = words;
  return major === 4 && words.length === 1 && !/[=.]/.test(only) ? only : env;
}

function choose(configs: Configuration[], { configName, target = 'node' }: Settings): Configuration {
  const fits = (config: Configuration): boolean =>
    configName ? config.name === configName : String(config.target ?? 'web').includes(target);
  const chosen = configs.find(fits) ?? (configName ? undefined : configs[0]);
  if (chosen) return chosen;
  const names = configs.flatMap(({ name }) => name ?? []);
  throw new InputError(`No config is named ${configName}.`, {
    next: names.length > 0 ? `Choose among: ${names.join(', ')}.` : 'Give the config a `name`.',
  });
}
