// Finding plugins: where one is made, where it is listed, and on which branches a config has it.
import { armOf } from '../../src/edit/targets.js';
import type { Context, WholeConfig } from '../../src/migrate/transform.js';
import type { Origin } from '../../src/source/source-file.js';
import { writtenOptions } from '../../src/values/choice.js';
import { arraysIn, entriesOf, formsOf } from '../../src/values/entries.js';
import { and, asWritten, type Guard, NEVER } from '../../src/values/guard.js';
import type { ArrayValue, Entry, External, ObjectValue, Value } from '../../src/values/value.js';

/** A plugin instance in a config's `plugins` or `optimization.minimizer`. */
export interface ListedPlugin {
  instance: External;
  config: ObjectValue;
  list: ArrayValue;
  item: Entry;
  isMinimizer: boolean;
  /** The part of the item that gives this instance: pass it to `edit.remove` or `edit.replace`. */
  written(): Origin;
}

/** Instances of a package's export, named by its dotted member path; of any export without one. */
export function listedPlugins(context: Context, name: string, member?: string | RegExp): ListedPlugin[] {
  const wanted = new Set(context.calls(name, member).map(({ identity }) => identity));
  if (wanted.size === 0) return [];
  return ['plugins', 'optimization.minimizer'].flatMap((path) =>
    context.writes(path).flatMap(({ entry, config }) =>
      arraysIn(entry.value).flatMap((list) =>
        list.items.flatMap((item) =>
          formsOf(item.value).flatMap((instance) =>
            instance.kind === 'external' && wanted.has(instance.identity)
              ? [
                  {
                    instance,
                    config,
                    list,
                    item,
                    isMinimizer: path !== 'plugins',
                    written: () => armOf(item, instance),
                  },
                ]
              : [],
          ),
        ),
      ),
    ),
  );
}

/** The `new` expressions of a package's plugin, however it is imported. */
export const instancesOf = (context: Context, name: string, member?: string | RegExp): External[] =>
  context.calls(name, member).filter(({ call }) => call?.isNew);

export interface Instance {
  value: External;
  config: WholeConfig;
  item: Entry;
  when: Guard;
}

/** The class of one of webpack's own plugins, whether it is read from `webpack` or from a file under `webpack/lib`. */
export function builtInName({ package: name, call }: External): string | undefined {
  if (name !== 'webpack' || !call || call.callee.owner) return undefined;
  return call.callee.path.at(-1) ?? /(\w+)(\.js)?$/.exec(call.callee.request)?.[1];
}

/** Code that runs several times makes several values. This keeps the first from each place. */
export const oncePerPlace = <T extends Value>(values: T[]): T[] =>
  values.filter((value, at) => values.findIndex(({ origin }) => origin?.node === value.origin?.node) === at);

/** In the order of the config's `plugins`. */
export function instancesIn(config: WholeConfig, isWanted: (value: External) => boolean): Instance[] {
  const lists = entriesOf(config.value, 'plugins').flatMap(({ value, when }) =>
    writtenOptions(value, and(when, config.when)),
  );
  return lists.flatMap(({ value: list, when: listed }) =>
    (list.kind === 'array' ? list.items : []).flatMap((item) =>
      writtenOptions(item.value, and(listed, item.when)).flatMap(({ value, when }) =>
        value.kind === 'external' && isWanted(value) && asWritten(when) !== NEVER
          ? [{ value, config, item, when: asWritten(when) }]
          : [],
      ),
    ),
  );
}

/** A test for webpack's own plugins, by the name of the class. */
export const isBuiltIn =
  (name: RegExp) =>
  (value: External): boolean =>
    name.test(builtInName(value) ?? '');
