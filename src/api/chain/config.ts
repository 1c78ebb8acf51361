import { copy, type DraftPart, draftPartOf, isList, isObject, isPlain, toList } from '../data.js';
import type { Configuration } from '../types.js';
import { ChainedMap, ChainedSet, withoutEmpty } from './chained.js';
import { type ChainedModule, labels, ModuleView } from './module.js';
import { type ChainedPlugin, type PluginList, pluginList } from './plugin.js';
import { type ChainedResolve, resolveView } from './resolve.js';
import { addShorthands, type Section, type WithShorthands } from './shorthands.js';
import { memberSlot, objectIn, ownSlot, type Slot } from './slot.js';
import { type PrintOptions, printConfig } from './to-string.js';

type OptionsOf<Key extends keyof Configuration> = Extract<Configuration[Key], object>;
type Plain<Parent, Options, Name extends Section> = WithShorthands<ChainedMap<Parent>, Options, Name>;

/** Here `clean` is webpack's option rather than the map's method. */
type OutputView<Parent> = { clean(value: OptionsOf<'output'>['clean']): ChainedOutput<Parent> } & ChainedMap<Parent>;

export type ChainedConfig = WithShorthands<ConfigView, Configuration, 'Config'>;
export type ChainedOutput<Parent> = WithShorthands<OutputView<Parent>, OptionsOf<'output'>, 'Output'>;
export type ChainedDevServer<Parent> = WithShorthands<DevServerView<Parent>, object, 'DevServer'>;
export type ChainedOptimization<Parent> = WithShorthands<
  OptimizationView<Parent>,
  OptionsOf<'optimization'>,
  'Optimization'
>;

const views = new WeakMap<object, ChainedConfig>();

/** A fluent view of a live config or a draft, or of a new empty one. Calls change the config at once. */
export function chain(config?: Configuration): ChainedConfig {
  // One view for each config lets a codemod use the names that an earlier one gave.
  const view = (config && views.get(config)) ?? (new ConfigView(config) as ChainedConfig);
  if (config) views.set(config, view);
  return view;
}

export class ConfigView extends ChainedMap<undefined> {
  readonly entryPoints: EntryPoints<this>;
  readonly output: ChainedOutput<this>;
  readonly module: ChainedModule<this>;
  readonly resolve: ChainedResolve<this>;
  readonly resolveLoader: ChainedResolve<this>;
  readonly optimization: ChainedOptimization<this>;
  readonly performance: Plain<this, OptionsOf<'performance'>, 'PerformanceOptions'>;
  readonly node: Plain<this, OptionsOf<'node'>, 'NodeOptions'>;
  readonly devServer: ChainedDevServer<this>;
  readonly plugins: PluginList<this>;
  readonly #config: Configuration;
  readonly #isOwn: boolean;

  constructor(given?: Configuration, config = given ?? {}) {
    super(undefined, ownSlot(config));
    this.#config = config;
    this.#isOwn = given === undefined;
    const draft = draftPartOf(config);
    const section = <View>(key: string, name: Section, make: (slot: Slot) => ChainedMap<this>): View =>
      addShorthands(this.part(key, make), name) as View;
    this.entryPoints = this.part('entry', (slot) => new EntryPoints(this, slot));
    this.output = section('output', 'Output', (slot) => new ChainedMap(this, slot));
    this.module = section('module', 'ModuleOptions', (slot) => new ModuleView(this, slot, draft));
    this.resolve = this.part('resolve', (slot) => resolveView(this, slot, draft));
    this.resolveLoader = this.part('resolveLoader', (slot) => resolveView(this, slot, draft));
    this.optimization = section('optimization', 'Optimization', (slot) => new OptimizationView(this, slot, draft));
    this.performance = section('performance', 'PerformanceOptions', (slot) => new ChainedMap(this, slot));
    this.node = section('node', 'NodeOptions', (slot) => new ChainedMap(this, slot));
    this.devServer = section('devServer', 'DevServer', (slot) => new DevServerView(this, slot));
    this.plugins = this.part('plugins', (slot) => pluginList(this, slot, 'plugin', draft));
    addShorthands(this, 'Config');
  }

  entry(name: string): ChainedSet<this, string> {
    return this.entryPoints.named(name);
  }

  /** The plugin of that name, else the one of that class, else a new one. */
  plugin(name: string): ChainedPlugin<this> {
    return this.plugins.named(name);
  }

  /** The config that was given. For a new one, a copy of it as it now is, without its empty parts. */
  toConfig(): Configuration {
    for (const list of [this.plugins, this.optimization.minimizers, this.resolve.plugins]) {
      for (const plugin of list.values()) plugin.check();
    }
    return this.#isOwn ? (tidy(this.#config) as Configuration) : this.#config;
  }

  override toString(options?: PrintOptions): string {
    return printConfig(this.toConfig(), options);
  }

  protected override mergeKey(key: string, value: unknown): void {
    if (key === 'entry' && !isPlain(value)) this.entry('main').merge(toList(value as string));
    else super.mergeKey(key === 'plugin' ? 'plugins' : key, value);
  }
}

/** The keys that hold structure, in which empty parts mean nothing. The rest is the user's data. */
const STRUCTURE = /^(module|rules|defaultRules|oneOf|use|resolve|resolveLoader|optimization|devServer)$/;

function tidy(data: unknown): unknown {
  if (isList(data)) return data.map(tidy);
  if (!isPlain(data)) return data;
  const tidyPart = (key: string, value: unknown): unknown => {
    if (STRUCTURE.test(key)) return tidy(value);
    if (isList(value)) return [...value];
    return /^(entry|output|alias|fallback|node|performance)$/.test(key) ? copy(value) : value;
  };
  const result = withoutEmpty(
    Object.fromEntries(Object.entries(data).map(([key, value]) => [key, tidyPart(key, value)])),
  );
  const label = labels.get(data);
  if (label) labels.set(result, label);
  return result;
}

/** Entry points by name. `entry: './a.js'` is the one named `main`, and keeps that form while it is alone. */
export class EntryPoints<Parent> extends ChainedMap<Parent> {
  readonly #slot: Slot;

  constructor(parent: Parent, slot: Slot) {
    super(parent, slot);
    this.#slot = slot;
  }

  named(name: string): ChainedSet<Parent, string> {
    const entry = this.slotOf(name);
    const files = (): Slot => (isObject(entry.get()) ? memberSlot(entry, 'import') : entry);
    if (!entry.get()) entry.set([]);
    return new ChainedSet(this.parent, { get: () => files().get(), set: (items) => files().set(items ?? []) });
  }

  protected override slotOf(name: string): Slot {
    const slot = this.#slot;
    const isUnnamed = (): boolean => slot.get() !== undefined && !objectIn(slot);
    return {
      get: () => (isUnnamed() && name === 'main' ? slot.get() : memberSlot(slot, name).get()),
      set(value) {
        if (!isUnnamed()) memberSlot(slot, name).set(value);
        else if (name === 'main') slot.set(value);
        else if (value !== undefined) slot.set({ main: slot.get(), [name]: value });
      },
    };
  }

  protected override mergeKey(name: string, value: unknown): void {
    if (isPlain(value)) super.mergeKey(name, value);
    else this.named(name).merge(toList(value as string));
  }
}

export class OptimizationView<Parent> extends ChainedMap<Parent> {
  readonly minimizers: PluginList<this>;

  constructor(parent: Parent, slot: Slot, draft?: DraftPart) {
    super(parent, slot);
    this.minimizers = this.part('minimizer', (place) => pluginList(this, place, 'optimization.minimizer', draft));
  }

  minimizer(name: string): ChainedPlugin<this> {
    return this.minimizers.named(name);
  }
}

export class DevServerView<Parent> extends ChainedMap<Parent> {
  readonly allowedHosts: ChainedSet<this, string> = this.part('allowedHosts', (slot) => new ChainedSet(this, slot));
}
