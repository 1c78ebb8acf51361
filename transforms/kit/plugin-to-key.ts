import { type Fields, isFields, type NewValue } from '../../src/edit/code.js';
import type { Context, NativeRewrite, Transform, WholeConfig } from '../../src/migrate/transform.js';
import { formsAt } from '../../src/values/entries.js';
import { any } from '../../src/values/guard.js';
import type { External } from '../../src/values/value.js';
import { stays, Stays } from './optional.js';
import { besidePlugins, findSpots, isCertain, setIn, type Wants } from './placement.js';
import { removePlugin } from './plugin-edits.js';
import { instancesIn, instancesOf, oncePerPlace } from './plugins.js';

interface PluginToKey {
  plugins: string[];
  /** The dotted path of the key that takes over. */
  key: string;
  /** The key's value. `beside` collects further keys, by dotted path. */
  translate(plugin: External, context: Context, configs: WholeConfig[], beside: Fields): NewValue;
}

/** A plugin gives way to a key, in the same configs and under the same conditions. */
export function pluginToKey({ plugins, key, translate }: PluginToKey): NativeRewrite['run'] {
  return (context, attempt) => {
    for (const plugin of oncePerPlace(plugins.flatMap((name) => instancesOf(context, name)))) {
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
  };
}

/** For a plugin that has to go. One that cannot be translated stays, and is then reported as `retired`. */
export function retiredToKey(job: PluginToKey): Transform['run'] {
  return (context) =>
    pluginToKey(job)(context, (_at, _subject, convert) => {
      try {
        convert();
      } catch (error) {
        if (!(error instanceof Stays)) throw error;
      }
    });
}
