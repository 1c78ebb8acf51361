// Finding and changing plugins, in a live config or a draft.
import { isPluginNamed } from '../rules/plugin-name.js';
import { InputError } from '../source/errors.js';
import { packageOf } from '../values/requests.js';
import { ingredientsOf, recipes } from './chain/plugin.js';
import {
  type Data,
  draftPartOf,
  formsIn,
  isKnown,
  isList,
  isObject,
  isPlain,
  isSame,
  replaceForm,
  search,
  seenAt,
} from './data.js';
import { argumentsOf, exportOf } from './draft/classes.js';
import type { Configuration } from './types.js';

export interface PluginQuery {
  /** Its package, the name of its class, or the class itself. Without it, any plugin matches. */
  plugin?: string | (new (...args: never[]) => unknown);
}

/** Whatever webpack takes as a plugin, or code that gives one. */
export type Plugin = object;

interface Listed {
  list: unknown[];
  index: number;
  plugin: Plugin;
}

const at = (owners: unknown, key: string): unknown[] =>
  formsIn(owners).flatMap((owner) => (isObject(owner) ? formsIn(seenAt(owner, key)) : []));

function listsOf(config: Configuration): unknown[][] {
  const inner = (section: string, key: string): unknown[] => at(config, section).flatMap((owner) => at(owner, key));
  return [...at(config, 'plugins'), ...inner('optimization', 'minimizer'), ...inner('resolve', 'plugins')].filter(
    isList,
  );
}

function isMeant(plugin: Plugin, wanted: PluginQuery['plugin']): boolean {
  if (wanted === undefined) return true;
  const draft = draftPartOf(plugin);
  if (typeof wanted !== 'string' && !draft && isKnown(wanted)) return plugin instanceof wanted;
  // What `imports` gives for a class goes by its name.
  const name = typeof wanted === 'string' ? wanted : (draftPartOf(wanted)?.text?.() ?? wanted.name);
  if (draft) {
    const [className, written, from] = draft.instance?.()?.names ?? [];
    return (
      className !== undefined && (isPluginNamed({ className, package: from }, name) || (!from && written === name))
    );
  }
  const type = plugin.constructor as { name: string } | undefined;
  const request = type && exportOf(type)?.request;
  return isPluginNamed({ className: type?.name, package: request && packageOf(request) }, name);
}

function listed(config: Configuration, { plugin: wanted }: PluginQuery): Listed[] {
  return listsOf(config).flatMap((list) =>
    [...list].flatMap((item, index) =>
      formsIn(item).flatMap((plugin) =>
        Object(plugin) === plugin && isMeant(plugin as Plugin, wanted) ? { list, index, plugin: plugin as Plugin } : [],
      ),
    ),
  );
}

/** Looks in `plugins`, `optimization.minimizer` and `resolve.plugins`. */
export const findPlugins = (config: Configuration, query: PluginQuery = {}): Plugin[] =>
  listed(config, query).map(({ plugin }) => plugin);

export const firstPlugin = (config: Configuration, query: PluginQuery): Plugin | undefined =>
  findPlugins(config, query)[0];

/** Plugins make functions for themselves, so those are compared by their code. */
function isAlike(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true;
  if (Object(a) !== a || Object(b) !== b || depth > 16 || Object.getPrototypeOf(a) !== Object.getPrototypeOf(b))
    return false;
  if (!isObject(a) && !isList(a)) return String(a) === String(b);
  const [one, other] = [a, b].map((data) => (data instanceof Map || data instanceof Set ? [...data] : data)) as [
    Data,
    Data,
  ];
  return Object.keys({ ...one, ...other }).every((key) => isAlike(one[key], other[key], depth + 1));
}

export function isSamePlugin(a: unknown, b: unknown): boolean {
  const [one, other] = [a, b].map((plugin) => draftPartOf(plugin)?.instance?.());
  if (!one || !other) return isSame(a, b) || (isKnown(a) && isKnown(b) && isAlike(a, b));
  const [className = '', , from] = one.names;
  return (
    isPluginNamed({ className, package: from }, other.names[0] ?? '') && search(() => isSame(one.args, other.args))
  );
}

const lacking = (list: unknown[], plugins: Plugin[]): Plugin[] =>
  plugins.filter((plugin) => ![...list].flatMap(formsIn).some((other) => isSamePlugin(other, plugin)));

/** Adds at the end of `plugins`, leaving out those that are there already. */
export function insertPlugin(config: Configuration, ...plugins: Plugin[]): void {
  const data = config as Data;
  if (seenAt(data, 'plugins') === undefined) data.plugins = plugins;
  else for (const list of formsIn(data.plugins) as unknown[][]) list.push(...lacking(list, plugins));
}

function atPlugin(config: Configuration, query: PluginQuery, change: (match: Listed) => void): boolean {
  const [match] = listed(config, query);
  if (match) change(match);
  return match !== undefined;
}

export const insertBeforePlugin = (config: Configuration, query: PluginQuery, ...plugins: Plugin[]): boolean =>
  atPlugin(config, query, ({ list, index }) => list.splice(index, 0, ...lacking(list, plugins)));

export const insertAfterPlugin = (config: Configuration, query: PluginQuery, ...plugins: Plugin[]): boolean =>
  atPlugin(config, query, ({ list, index }) => list.splice(index + 1, 0, ...lacking(list, plugins)));

export const replacePlugin = (config: Configuration, query: PluginQuery, ...plugins: Plugin[]): boolean =>
  atPlugin(config, query, ({ list, index, plugin }) => replaceForm(list, index, plugin, plugins));

export const deletePlugin = (config: Configuration, query: PluginQuery): boolean => replacePlugin(config, query);

const keysOf = (path: string | string[]): string[] => (typeof path === 'string' ? path.split('.') : path);

/** `path` is dotted, or a list of keys. A live plugin is made anew, since it has read its options by now. */
export function setPluginOption(
  config: Configuration,
  query: PluginQuery,
  path: string | string[],
  value: unknown,
): boolean {
  return changeOptions(config, query, keysOf(path), true, (owner, key) => (owner[key] = value));
}

export function unsetPluginOption(config: Configuration, query: PluginQuery, path: string | string[]): boolean {
  return changeOptions(config, query, keysOf(path), false, (owner, key) => delete owner[key]);
}

function changeOptions(
  config: Configuration,
  query: PluginQuery,
  keys: string[],
  creates: boolean,
  change: (owner: Data, key: string) => void,
): boolean {
  return atPlugin(config, query, ({ list, index, plugin }) => {
    const isLive = !draftPartOf(plugin);
    const made = ingredientsOf(plugin);
    const args = ((isLive && !recipes.has(plugin) && argumentsOf(plugin as Data)) || made.args) as
      unknown[] | undefined;
    if (!args || typeof made.plugin !== 'function') {
      throw new InputError('This plugin does not keep the arguments that it was made with.', {
        next: 'Make it anew with replacePlugin.',
      });
    }
    // The plugin's own objects may be shared with others, or with its defaults.
    const own = (data: unknown): unknown =>
      isLive && isPlain(data) ? { ...data } : isLive && isList(data) ? [...data] : data;
    const options = (own(args[0]) ?? {}) as Data;
    let owner: Data | undefined = options;
    for (const key of keys.slice(0, -1)) {
      if (owner && (isLive || owner[key] === undefined) && (creates || owner[key] !== undefined))
        owner[key] = own(owner[key]) ?? {};
      owner = owner?.[key] as Data | undefined;
    }
    if (!owner || (!creates && args.length === 0)) return;
    change(owner, keys.at(-1) as string);
    if (options === args[0]) return;
    const remade = Reflect.construct(made.plugin, [options, ...args.slice(1)]) as Plugin;
    if (isLive)
      recipes.set(remade, { label: remade.constructor.name, plugin: made.plugin, args: [options, ...args.slice(1)] });
    if (remade !== plugin) replaceForm(list, index, plugin, [remade]);
  });
}
