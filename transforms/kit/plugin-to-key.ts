import { type Fields, isFields, type NewValue } from '../../src/edit/code.js';
import type { Context, Transform, WholeConfig } from '../../src/migrate/transform.js';
import { formsAt } from '../../src/values/entries.js';
import { any } from '../../src/values/guard.js';
import type { External } from '../../src/values/value.js';
import { instancesIn, oncePerPlace, removePlugin } from './instances.js';
import { type Native, native, stays } from './native.js';
import { besidePlugins, findSpots, isCertain, setIn, type Wants } from './placement.js';

interface PluginToKey extends Omit<Native, 'run'> {
  packages: string[];
  /** The dotted path of the key that takes over. */
  key: string;
  /** The key's value. `beside` collects further keys, by dotted path. */
  translate(plugin: External, context: Context, configs: WholeConfig[], beside: Fields): NewValue;
}

/** A plugin gives way to a key, in the same configs and under the same conditions. */
export function pluginToKey({ packages, key, translate, ...rest }: PluginToKey): Transform {
  return native({
    ...rest,
    packages,
    run(context, attempt) {
      for (const plugin of oncePerPlace(
        packages.flatMap((name) => context.calls(name)).filter(({ call }) => call?.isNew),
      )) {
        attempt(plugin, plugin.package, () => {
          const wants: Wants = new Map();
          const made = new Set<unknown>();
          for (const config of context.configs) {
            const instances = instancesIn(config, ({ origin }) => origin?.node === plugin.origin?.node);
            if (instances.length > 0) wants.set(config, any(instances.map(({ when }) => when)));
            if (instances.length > 0 && (config.host || formsAt(config.value, key).length > 0))
              stays(config.host ? `${config.host} owns the config` : `\`${key}\` is set already`);
            for (const { value } of instances)
              made.add(value.origin?.node && instances.length > 1 ? value : value.origin?.node);
          }
          if (made.size !== 1) stays('it is made by code that runs several times, or is not seen in `plugins`');
          const beside: Fields = {};
          const value = translate(plugin, context, [...wants.keys()], beside);
          const spots =
            findSpots(context, wants, plugin.origin ? [plugin.origin] : []) ??
            stays('its condition cannot be carried over to a key');
          context.change(plugin, `Replaced ${plugin.package} with \`${key}\`, which is built in.`, (edit) => {
            for (const spot of spots) {
              const off = isFields(value) || Array.isArray(value) ? undefined : false;
              setIn(
                edit,
                spot.literal,
                key,
                isCertain(spot) ? value : spot.condition(value, off),
                besidePlugins(spot.literal),
              );
              for (const [path, extra] of Object.entries(beside))
                setIn(edit, spot.literal, path, extra, besidePlugins(spot.literal));
            }
            removePlugin(context, edit, plugin);
            edit.releases(plugin.package);
          });
        });
      }
    },
  });
}
