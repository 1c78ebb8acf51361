import { armOf } from '../../src/edit/targets.js';
import type { Context } from '../../src/migrate/transform.js';
import type { Origin } from '../../src/source/source-file.js';
import { arraysIn, formsOf } from '../../src/values/entries.js';
import type { ArrayValue, Entry, External, ObjectValue } from '../../src/values/value.js';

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
