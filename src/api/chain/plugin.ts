import { createRequire } from 'node:module';
import path from 'node:path';
import { InputError } from '../../source/errors.js';
import { type Data, type DraftPart, draftPartOf, formsIn, isKnown, isObject } from '../data.js';
import { type Membership, NamedList, Ordered } from './named-list.js';
import { ownSlot, refuse, type Slot } from './slot.js';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a name alone does not say what a plugin takes
export type PluginArguments = any[];
type PluginClass<Arguments extends unknown[] = PluginArguments> = new (...args: Arguments) => unknown;

/** How a plugin in a config was made. */
export interface Recipe {
  label: string;
  plugin: unknown;
  args: unknown[];
  /** Why it could not be made. */
  error?: unknown;
}

export const recipes = new WeakMap<object, Recipe>();

export class ChainedPlugin<Parent> extends Ordered<Parent> {
  readonly #place: Membership;
  readonly #label: string;
  readonly #draft?: DraftPart;

  constructor(parent: Parent, place: Membership, method: string, draft?: DraftPart) {
    super(parent, place, ownSlot(ingredientsOf(place.get())));
    this.#place = place;
    this.#label = `${method}('${place.name ?? namesOf(place.get())[0]}')`;
    this.#draft = draft;
  }

  /** Takes a class, a path to require, or a finished plugin. */
  use<Arguments extends unknown[]>(plugin: PluginClass<Arguments>, args?: Arguments): this;
  use(
    plugin: string | ((...args: never[]) => unknown) | { apply(...args: never[]): unknown; prototype?: never },
    args?: unknown[],
  ): this;
  use(plugin: unknown, args: unknown[] = []): this {
    super.set('plugin', plugin);
    return this.set('args', args);
  }

  tap(change: (args: PluginArguments) => unknown[]): this {
    if (!isKnown(this.#place.get()) && !this.has('plugin')) refuse(this.#place.get());
    if (!this.has('plugin')) throw new InputError(`Call ${this.#label}.use(Plugin) before .tap().`);
    if (!this.has('args')) {
      throw new InputError(`${this.#label} does not keep the arguments that it was made with.`, {
        next: 'Make it anew with .use(Plugin, args).',
      });
    }
    return this.set('args', change(this.get('args') as unknown[]));
  }

  /** Takes over the making of the plugin. */
  init(make: (plugin: PluginClass, args: PluginArguments) => unknown): this {
    return this.set('init', make);
  }

  /** Throws if the plugin could not be made. */
  check(): void {
    const item = this.#place.get();
    if (item === undefined) throw new InputError(`${this.#label}.use(Plugin) was never called.`);
    const error = recipes.get(item as object)?.error;
    if (error) throw error;
  }

  override set(key: string, value: unknown): this {
    if (key === 'args' && !Array.isArray(value))
      throw new InputError(`The arguments of ${this.#label} must be a list.`);
    super.set(key, value);
    if (this.has('plugin')) this.#place.set(this.#make());
    return this;
  }

  protected override mergeKey(key: string, value: unknown): void {
    if (key === 'args' || key === 'plugin') this.set(key, value);
    else super.mergeKey(key, value);
  }

  #make(): unknown {
    const {
      plugin,
      args = [],
      init,
    } = this.entries() as { plugin: unknown; args?: unknown[]; init?: typeof construct };
    const recipe: Recipe = { label: this.#label, plugin, args };
    if (this.#draft) return init ? init(plugin, args) : this.#draft.construct(plugin, args);
    let made: unknown;
    try {
      const loaded = typeof plugin === 'string' ? createRequire(path.resolve('package.json'))(plugin) : plugin;
      made = (init ?? construct)(loaded, args);
    } catch (error) {
      // A later `tap` or `init` may yet put it right.
      recipe.error = error;
      made = {
        apply(): never {
          throw error;
        },
      };
    }
    if (Object(made) === made) recipes.set(made as object, recipe);
    return made;
  }
}

const construct = (plugin: unknown, args: unknown[]): unknown =>
  typeof plugin === 'function' ? new (plugin as PluginClass)(...args) : plugin;

/** Where plugins keep their one argument, the least altered first. */
const ARGUMENT_FIELDS = ['userOptions', 'definitions', 'options'];

export function ingredientsOf(item: unknown): Data {
  const instance = draftPartOf(item)?.instance?.();
  if (instance) return { plugin: instance.plugin, args: instance.args };
  if (!isObject(item)) return {};
  const recipe = recipes.get(item);
  if (recipe) return { plugin: recipe.plugin, args: recipe.args };
  const field = ARGUMENT_FIELDS.find((key) => isObject(item[key]));
  const args = item.__pluginArgs ?? (field && [item[field]]);
  return item.constructor === Object ? { plugin: item, args: [] } : { plugin: item.constructor, args };
}

/** A plugin's class name, and the name that webpack-chain gave it. */
function namesOf(item: unknown): unknown[] {
  return formsIn(item).flatMap((form) =>
    isObject(form) ? [form.constructor?.name, form.__pluginName] : (draftPartOf(form)?.instance?.()?.names ?? []),
  );
}

export type PluginList<Parent> = NamedList<Parent, ChainedPlugin<Parent>>;

export function pluginList<Parent>(parent: Parent, slot: Slot, method: string, draft?: DraftPart): PluginList<Parent> {
  return new NamedList(parent, slot, {
    view: (place) => new ChainedPlugin(parent, place, method, draft),
    find(items, name) {
      const found = items.filter((item) => namesOf(item).includes(name));
      if (found.length <= 1) return found[0];
      throw new InputError(`${found.length} plugins are named ${name}.`, { next: 'Pick one from plugins.values().' });
    },
  });
}
