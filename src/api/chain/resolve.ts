import type { ResolveOptions } from 'webpack';
import type { DraftPart } from '../data.js';
import { ChainedMap, ChainedSet } from './chained.js';
import { type ChainedPlugin, type PluginList, pluginList } from './plugin.js';
import { addShorthands, type WithShorthands } from './shorthands.js';
import type { Slot } from './slot.js';

export type ChainedResolve<Parent> = WithShorthands<ResolveView<Parent>, ResolveOptions, 'ResolveOptions'>;

type Target = string | false | string[];

export class ResolveView<Parent> extends ChainedMap<Parent> {
  readonly alias = this.#map<Target>('alias');
  readonly fallback = this.#map<Target>('fallback');
  readonly extensionAlias = this.#map<string | string[]>('extensionAlias');
  readonly byDependency = this.#map<ResolveOptions>('byDependency');
  readonly aliasFields = this.#set<string | string[]>('aliasFields');
  readonly conditionNames = this.#set('conditionNames');
  readonly descriptionFiles = this.#set('descriptionFiles');
  readonly exportsFields = this.#set('exportsFields');
  readonly extensions = this.#set('extensions');
  readonly importsFields = this.#set('importsFields');
  readonly mainFields = this.#set<string | string[]>('mainFields');
  readonly mainFiles = this.#set('mainFiles');
  readonly moduleExtensions = this.#set('moduleExtensions');
  readonly modules = this.#set('modules');
  readonly packageMains = this.#set('packageMains');
  readonly restrictions = this.#set<string | RegExp>('restrictions');
  readonly roots = this.#set('roots');
  readonly plugins: PluginList<this>;

  constructor(parent: Parent, slot: Slot, draft?: DraftPart) {
    super(parent, slot);
    this.plugins = this.part('plugins', (place) => pluginList(this, place, 'resolve.plugin', draft));
    addShorthands(this, 'ResolveOptions');
  }

  plugin(name: string): ChainedPlugin<this> {
    return this.plugins.named(name);
  }

  protected override mergeKey(key: string, value: unknown): void {
    super.mergeKey(key === 'plugin' ? 'plugins' : key, value);
  }

  #map<Value>(key: string): ChainedMap<this, Value> {
    return this.part(key, (slot) => new ChainedMap(this, slot));
  }

  #set<Item = string>(key: string): ChainedSet<this, Item> {
    return this.part(key, (slot) => new ChainedSet(this, slot));
  }
}

export const resolveView = <Parent>(parent: Parent, slot: Slot, draft?: DraftPart): ChainedResolve<Parent> =>
  new ResolveView(parent, slot, draft) as ChainedResolve<Parent>;
