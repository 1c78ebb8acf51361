// Runs inside the command, when it calls webpack.
import { createHash } from 'node:crypto';
import path from 'node:path';
import { readJson } from '../../project/read.js';
import { InputError } from '../../source/errors.js';
import { printConfig } from '../chain/to-string.js';
import { type Codemod, runNow } from '../codemod.js';
import { type Data, isObject } from '../data.js';
import { liveTools } from '../live-tools.js';
import { loadCodemods } from '../load-codemods.js';
import { FOLDER_VARIABLE, type Order, ORDER_FILE, type SeenConfig } from './protocol.js';
import { recordCall } from './record.js';

const folder = process.env[FOLDER_VARIABLE];
const order = folder ? (readJson(path.join(folder, ORDER_FILE)) as Order | undefined) : undefined;
const changed = new WeakSet<object>();
let codemod: Codemod | undefined;

/** Changes a config, or each of a list, and returns what webpack is to get. */
export function changeConfig(given: unknown, webpack: unknown, inNext: boolean): unknown {
  const configs = [given].flat().filter(isObject);
  if (!order || configs.length === 0) return given;
  try {
    const seen = configs.filter((config) => !changed.has(config)).map((config) => change(config, order, webpack));
    // Next.js builds for its servers first. With nothing to build there, it goes on to the browser's config.
    const leadsOn = inNext && seen.every(({ name }) => name?.endsWith('server'));
    recordCall({ configs: seen, stop: order.dryRun && !leadsOn });
    if (order.dryRun) return { mode: 'none', entry: {}, output: { path: folder } };
  } catch (error) {
    const { message, location, text, next } = error instanceof InputError ? error : new InputError(String(error));
    recordCall({ configs: [], failure: { message, location, text, next }, stop: true });
  }
  return given;
}

function change(config: Data, { plan, root, command, dryRun }: Order, webpack: unknown): SeenConfig {
  const before = printConfig(config, { verbose: true });
  runNow(config, (codemod ??= loadCodemods(plan)), {}, Object.assign(liveTools(root, webpack), { command }));
  changed.add(config);
  const after = printConfig(config, { verbose: true });
  if (after !== before && isObject(config.cache) && config.cache.type === 'filesystem') {
    // webpack notices a changed config only by its files, and would serve modules built with the other one.
    const version = `${config.cache.version ?? ''}|${createHash('sha256').update(after).digest('hex')}`;
    config.cache = { ...config.cache, version };
  }
  return { name: typeof config.name === 'string' ? config.name : undefined, ...(dryRun && { before, after }) };
}
