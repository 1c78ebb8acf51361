import type { ModuleOptions, RuleSetConditionAbsolute } from 'webpack';
import { parseQuery } from '../../rules/query.js';
import { InputError } from '../../source/errors.js';
import { type Data, type DraftPart, formsIn, isList, isObject, toList, seenAt } from '../data.js';
import { includesAll, loadersIn, type Placed } from '../matching.js';
import { findMatches, type Matcher, onlyOne } from '../rule-set.js';
import type { LoaderOptions, RuleSetRule } from '../types.js';
import { asUseList, widenUse } from '../use-list.js';
import { ChainedMap, ChainedSet } from './chained.js';
import { type Membership, NamedList, Ordered } from './named-list.js';
import { type ChainedResolve, resolveView } from './resolve.js';
import { addShorthands, type WithShorthands } from './shorthands.js';
import { itemsIn, memberSlot, objectIn, type Slot } from './slot.js';

export type ChainedModule<Parent> = WithShorthands<ModuleView<Parent>, ModuleOptions, 'ModuleOptions'>;
export type ChainedRule<Parent> = WithShorthands<RuleView<Parent>, RuleSetRule, 'RuleSetRule'>;

/** The calls that lead to each named rule and use item, such as `module.rule('css').use('style')`. */
export const labels = new WeakMap<object, string>();

interface Setting {
  label: string;
  draft?: DraftPart;
}

export class ModuleView<Parent> extends ChainedMap<Parent> {
  readonly rules: RuleViews<this>;
  readonly defaultRules: RuleViews<this>;

  constructor(parent: Parent, slot: Slot, draft?: DraftPart) {
    super(parent, slot);
    const list = (key: string, label: string): RuleViews<this> =>
      this.part(key, (place) => new RuleViews(this, place, { label, draft }));
    const own = objectIn(slot);
    const isVersion1 = own !== undefined && isList(own.loaders) && !own.rules;
    this.rules = list(isVersion1 ? 'loaders' : 'rules', 'module.rule');
    this.defaultRules = list('defaultRules', 'module.defaultRule');
  }

  /** The rule of that name, else the one rule that the matcher finds at any depth, else a new rule. */
  rule(name: Matcher): ChainedRule<this> {
    return this.rules.select(name);
  }

  defaultRule(name: Matcher): ChainedRule<this> {
    return this.defaultRules.select(name);
  }

  protected override mergeKey(key: string, value: unknown): void {
    super.mergeKey(key === 'rule' || key === 'defaultRule' ? `${key}s` : key, value);
  }
}

/** A bare word, such as `css`, is only ever a name. */
const isMatcher = (name: string): boolean => /-loader$|\.\w+(\?.*)?$/.test(name);

/** Finds by the name that webpack-chain gave, as in a config from Vue CLI, and then as a matcher. */
function findRule(items: unknown[], name: Matcher): Placed | undefined {
  if (typeof name === 'string') {
    const index = items.findIndex((item) => isObject(item) && (item.__ruleNames as string[])?.at(-1) === name);
    if (index >= 0) return { rule: items[index] as Data, list: items, index };
    if (!isMatcher(name)) return undefined;
  }
  const matches = findMatches(items, name).filter(({ rule }) => !labels.has(rule) || typeof name !== 'string');
  const normal = matches.filter(({ rule }) => !seenAt(rule, 'enforce'));
  if (matches.length === 0 && typeof name === 'string') return undefined;
  return onlyOne(normal.length > 0 ? normal : matches, name);
}

export class RuleViews<Parent> extends NamedList<Parent, ChainedRule<Parent>> {
  readonly #slot: Slot;

  constructor(parent: Parent, slot: Slot, { label, draft }: Setting) {
    super(parent, slot, {
      blank: () => ({}),
      view: (place) => new RuleView(parent, place, { label: labelled(place, label), draft }) as ChainedRule<Parent>,
      find(items, name) {
        const found = findRule(items, name);
        return found && !found.parent ? items[found.index] : undefined;
      },
    });
    this.#slot = slot;
  }

  select(name: Matcher): ChainedRule<Parent> {
    const given = typeof name === 'string' && Object.hasOwn(this.entries() ?? {}, name);
    const found = given ? undefined : findRule(itemsIn(this.#slot), name);
    // A nested rule's `end()` leads back to whoever asked for it.
    return Object.assign(found ? this.#reach(found) : this.named(name as string), { parent: this.parent });
  }

  #reach({ parent, list, index }: Placed): ChainedRule<Parent> {
    if (!parent) return this.at(index);
    const outer = this.#reach(parent);
    return (formsIn(parent.rule.oneOf).includes(list) ? outer.oneOfs : outer.rules).at(index) as ChainedRule<never>;
  }
}

function labelled(place: Membership, method: string): string {
  const label = `${method}(${place.name === undefined ? '…' : `'${place.name}'`})`;
  if (place.name !== undefined) labels.set(place.get() as object, label);
  return label;
}

export class RuleView<Parent> extends Ordered<Parent> {
  readonly include: ChainedSet<this, RuleSetConditionAbsolute> = this.part('include', (at) => new ChainedSet(this, at));
  readonly exclude: ChainedSet<this, RuleSetConditionAbsolute> = this.part('exclude', (at) => new ChainedSet(this, at));
  readonly uses: NamedList<this, ChainedUse<this>>;
  readonly rules: RuleViews<this>;
  readonly oneOfs: RuleViews<this>;
  readonly resolve: ChainedResolve<this>;

  constructor(parent: Parent, place: Membership, { label, draft }: Setting) {
    super(parent, place);
    this.uses = this.part('use', () => useList(this, place, { label: `${label}.use`, draft }));
    this.rules = this.part('rules', (slot) => new RuleViews(this, slot, { label: `${label}.rule`, draft }));
    this.oneOfs = this.part('oneOf', (slot) => new RuleViews(this, slot, { label: `${label}.oneOf`, draft }));
    this.resolve = this.part('resolve', (slot) => resolveView(this, slot, draft));
    addShorthands(this, 'RuleSetRule');
  }

  /** The use item of that name, else the one with that loader, else a new one. */
  use(name: string): ChainedUse<this> {
    return this.uses.named(name);
  }

  rule(name: Matcher): ChainedRule<this> {
    return this.rules.select(name);
  }

  oneOf(name: Matcher): ChainedRule<this> {
    return this.oneOfs.select(name);
  }

  pre(): this {
    return this.set('enforce', 'pre');
  }

  post(): this {
    return this.set('enforce', 'post');
  }

  protected override mergeKey(key: string, value: unknown): void {
    if (key !== 'test') super.mergeKey(key, value);
    else this.set(key, typeof value === 'string' ? new RegExp(value) : value);
  }
}

/** A rule's loaders as a list. `loader` with `options` stays in that form for as long as it is the only one. */
function usesSlot(place: Slot): Slot {
  const keyOf = (rule: Data): string => ['loaders', 'loader'].find((key) => rule[key]) ?? 'use';
  const shorthand: Data = {};
  for (const key of ['loader', 'options']) {
    const { get, set } = memberSlot(place, key);
    Object.defineProperty(shorthand, key, { get, set, configurable: true });
  }
  return {
    get() {
      const rule = objectIn(place) ?? {};
      const use = rule[keyOf(rule)];
      if (typeof use === 'string' && use.includes('!')) return Object.freeze(asUseList(rule, keyOf(rule)));
      return keyOf(rule) === 'loader' ? shorthand : use;
    },
    set(items) {
      const rule = objectIn(place) ?? {};
      // Its view goes on to work on the item that it now becomes.
      for (const [key, value] of keyOf(rule) === 'loader'
        ? Object.entries({ loader: rule.loader, options: rule.options })
        : []) {
        delete shorthand[key];
        if (value !== undefined) shorthand[key] = value;
      }
      widenUse(rule, keyOf(rule), toList(items));
    },
  };
}

function useList<Parent>(parent: Parent, rule: Slot, { label, draft }: Setting): NamedList<Parent, ChainedUse<Parent>> {
  return new NamedList(parent, usesSlot(rule), {
    blank: () => ({}),
    view(place) {
      labelled(place, label);
      return new ChainedUse(parent, place);
    },
    find(items, name) {
      const named = items.find((item) => isObject(item) && item.__useName === name);
      const found = items.filter((item) => includesAll(loadersIn(item), name, draft?.root ?? process.cwd()));
      if (named || found.length <= 1) return named ?? found[0];
      throw new InputError(`The rule has ${name} ${found.length} times.`, { next: 'Pick one from uses.values().' });
    },
  });
}

export class ChainedUse<Parent> extends Ordered<Parent> {
  constructor(parent: Parent, place: Membership) {
    super(parent, place, asObject(place));
  }

  loader(loader: string): this {
    return this.set('loader', loader);
  }

  options(options: LoaderOptions | string): this {
    return this.set('options', options);
  }

  tap(change: (options: LoaderOptions) => LoaderOptions): this {
    return this.options(change(this.get('options') as LoaderOptions));
  }
}

/** A use item that is only a loader's name becomes an object once it has options. */
function asObject(place: Slot): Slot {
  return {
    get() {
      const item = place.get();
      if (formsIn(item).some(isObject)) return item;
      const [loader, query] = typeof item === 'string' ? item.split(/\?(.*)/s) : [item as string];
      const fields: Data = query === undefined ? { loader } : { loader, options: parseQuery(query) ?? query };
      return new Proxy(fields, {
        set(_, key, value) {
          const next = { ...fields, [key]: value };
          place.set(next.options === undefined && key === 'loader' ? value : next);
          return true;
        },
        deleteProperty(_, key) {
          if (key === 'options') place.set(loader);
          return true;
        },
      });
    },
    set: place.set,
  };
}
