// The plugins of a config, and those that a selector means.
import path from 'node:path';
import { realPath } from '../source/paths.js';
import type { Origin } from '../source/source-file.js';
import type { Config } from '../values/config.js';
import { entriesOf, presentOptions } from '../values/entries.js';
import { and, asWritten, type Guard, NEVER } from '../values/guard.js';
import { type ArrayValue, type Definite, type Entry, isOpaque, type Option, type Value } from '../values/value.js';
import { innermost } from './at-line.js';
import { isPluginNamed, type PluginName } from './plugin-name.js';
import type { UnseenRules } from './rule-tree.js';
import type { Selection } from './select.js';

export const PLUGIN_LISTS = ['plugins', 'optimization.minimizer', 'resolve.plugins'];

export interface Plugin extends PluginName {
  value: Definite;
  /** Its item in `list`. */
  entry: Entry;
  list: ArrayValue;
  /** Such as `plugins[2]`. */
  path: string;
  /** What the file calls it. */
  written?: string;
}

export interface PluginMatch {
  config: Config;
  plugin: Plugin;
  /** The branches on which the config has it. */
  when: Guard;
}

export interface PluginSelector {
  plugin?: string;
  /** The name that a fluent API gave it. */
  name?: string;
  at?: { file: string; line: number };
}

export const originOfPlugin = ({ value, entry }: Plugin): Origin | undefined => value.origin ?? entry.site;

export function pluginsOf(config: Config): Selection<PluginMatch> {
  const found: Selection<PluginMatch> = { matches: [], unseen: [] };
  const hidden = (value: Value, place: string, when: Guard): UnseenRules[] =>
    isOpaque(value) ? [{ kind: 'unseen', value, path: place, when }] : [];
  found.unseen.push(...hidden(config.value, 'plugins', config.when));
  for (const key of PLUGIN_LISTS) {
    for (const { value: list, when: listed } of optionsAt(config, key)) {
      found.unseen.push(...hidden(list, key, listed));
      if (list.kind !== 'array') continue;
      list.items
        .filter(({ when }) => asWritten(when) !== NEVER)
        .forEach((entry, index) => {
          for (const { value, when } of presentOptions(entry.value, and(listed, entry.when))) {
            const plugin = { value, entry, list, path: `${key}[${index}]`, ...nameOf(value) };
            if (entry.spread) found.unseen.push(...hidden(value, key, when));
            else if (value.kind !== 'primitive') found.matches.push({ config, plugin, when });
          }
        });
    }
  }
  return found;
}

function optionsAt({ value, when }: Config, dotted: string): Option[] {
  return dotted
    .split('.')
    .reduce<Option[]>(
      (owners, key) =>
        owners.flatMap((owner) =>
          (owner.value.kind === 'object' ? entriesOf(owner.value, key) : []).flatMap((entry) =>
            presentOptions(entry.value, and(owner.when, entry.when)),
          ),
        ),
      [{ value, when }],
    );
}

function nameOf(value: Definite): Pick<Plugin, 'package' | 'className' | 'written'> {
  const { origin } = value;
  const isChained = origin !== undefined && 'call' in origin;
  const written =
    origin && !isChained && 'callee' in origin.node
      ? /^[\w$.]+$/.exec(origin.file.slice(origin.node.callee))?.[0]
      : undefined;
  if (value.kind !== 'external') return { className: written, written };
  const { path: members, request } = value.call?.callee ?? value;
  const file = request === value.package ? undefined : path.basename(request).replace(/\.[cm]?js$/, '');
  return { package: value.package, className: members.at(-1) ?? file, written };
}

export function selectPlugins(configs: Config[], selector: PluginSelector, cwd: string): Selection<PluginMatch> {
  const { plugin: wanted, name, at } = selector;
  const each = configs.map(pluginsOf);
  let matches = each
    .flatMap((found) => found.matches)
    .filter(({ plugin }) => name === undefined || plugin.entry.name === name);
  if (wanted !== undefined) {
    const named = matches.filter(({ plugin }) => isPluginNamed(plugin, wanted));
    // The variable counts last, since it may be called after another plugin.
    matches = named.length > 0 ? named : matches.filter(({ plugin }) => plugin.written === wanted);
  }
  const line = at && { file: realPath(path.resolve(cwd, at.file)), line: at.line };
  return {
    matches: line ? innermost(matches, ({ plugin }) => [plugin.value.origin, plugin.entry.site], line) : matches,
    unseen: each.flatMap((found) => found.unseen),
  };
}
