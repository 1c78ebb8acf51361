// What each CommonsChunkPlugin of a config asks for.
import { type External, NOT_PLAIN, refuse, toPlain } from '#kit';
import { type Setting, settingsOfCommons } from '../../shared/old-arguments.js';
import { thresholdOf } from './module-test.js';

/** One commons chunk. A plugin with several `names` makes one for each. */
export interface Step {
  plugin: External;
  /** Missing only for chunks that load on demand. */
  name?: string;
  filename?: Setting;
  /** The chunks that it takes modules from, when they are listed. */
  chunks?: string[];
  /** Names of the same plugin that come later, which it leaves alone. */
  later: string[];
  minChunks?: number;
  test?: Setting;
  minSize?: Setting;
  /** It takes modules from chunks that load on demand: into their parent, or into a further such chunk. */
  onDemand?: { name?: string };
}

const KEYS = /^(names?|filename|chunks|minChunks|minSize|children|deepChildren|async)$/;

export function stepsOf(plugin: External, major: number): Step[] {
  const settings = settingsOfCommons(plugin, major);
  for (const [key, { at }] of settings) if (!KEYS.test(key)) refuse(at, `Its option \`${key}\` is not known.`);
  const dataOf = (key: string): unknown => {
    const setting = settings.get(key);
    const data = setting && toPlain(setting.value);
    return data === NOT_PLAIN ? refuse(setting?.at, `Its \`${key}\` cannot be worked out.`) : data;
  };
  const names = [dataOf('name') ?? dataOf('names') ?? []].flat().map(String);
  const callback = settings.get('minChunks')?.value.kind === 'function' ? settings.get('minChunks') : undefined;
  const threshold = callback && thresholdOf(callback);
  const test = threshold === undefined ? callback : undefined;
  const [chunks, async] = [dataOf('chunks'), dataOf('async')];
  const isOnDemand = Boolean(async || dataOf('children') || dataOf('deepChildren')) || chunks === false;
  if (names.length === 0 && !isOnDemand) refuse(plugin.origin, 'It has no `name`.');
  const shared = {
    plugin,
    test,
    filename: settings.get('filename'),
    chunks: Array.isArray(chunks) ? chunks.map(String) : undefined,
    minChunks: callback ? threshold : Number(dataOf('minChunks')) || undefined,
    minSize: settings.get('minSize'),
  };
  if (isOnDemand) return [{ ...shared, later: [], onDemand: { name: typeof async === 'string' ? async : undefined } }];
  return names.map((name, at) => ({ ...shared, name, later: names.slice(at + 1) }));
}
