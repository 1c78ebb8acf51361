import { type Data, isKnown, isList, isPlain, isSame, merged, toList } from '../data.js';
import { itemsIn, memberSlot, objectIn, ownSlot, setItems, type Slot } from './slot.js';

export class Chainable<Parent = unknown> {
  constructor(readonly parent: Parent) {}

  batch(handler: (chained: this) => unknown): this {
    handler(this);
    return this;
  }

  when(condition: unknown, whenTruthy?: (chained: this) => unknown, whenFalsy?: (chained: this) => unknown): this {
    (condition ? whenTruthy : whenFalsy)?.(this);
    return this;
  }

  end(): Parent {
    return this.parent;
  }
}

/** A fluent view of a list without duplicates. */
export class ChainedSet<Parent = unknown, Item = unknown> extends Chainable<Parent> {
  readonly #slot: Slot;

  /** Without a slot it keeps a list of its own. */
  constructor(parent?: Parent, slot = ownSlot()) {
    super(parent as Parent);
    this.#slot = slot;
  }

  values(): Item[] {
    return itemsIn(this.#slot) as Item[];
  }

  has(value: Item): boolean {
    return this.values().some((item) => isItem(item, value));
  }

  add(value: Item): this {
    return this.has(value) ? this : this.#become([...this.values(), value]);
  }

  prepend(value: Item): this {
    return this.#become([value, ...this.#without(value)]);
  }

  delete(value: Item): this {
    return this.#become(this.#without(value));
  }

  clear(): this {
    this.#slot.set(undefined);
    return this;
  }

  merge(values: Iterable<Item>): this {
    for (const value of values) this.add(value);
    return this;
  }

  #without(value: Item): Item[] {
    return this.values().filter((item) => !isItem(item, value));
  }

  #become(items: Item[]): this {
    setItems(this.#slot, items);
    return this;
  }
}

/** A regular expression read from source is never the very object that a codemod holds. */
const isItem = (item: unknown, value: unknown): boolean => item === value || (!isPlain(item) && isSame(item, value));

interface Mergeable {
  merge(value: never): unknown;
}

/** A fluent view of an object. Each call writes through at once. */
export class ChainedMap<Parent = unknown, Value = unknown> extends Chainable<Parent> {
  shorthands: string[] = [];
  readonly #slot: Slot;
  /** The views that look after some of the keys, such as `alias` in `resolve`. */
  readonly #parts = new Map<string, Mergeable>();

  /** Without a slot it keeps an object of its own. */
  constructor(parent?: Parent, slot = ownSlot()) {
    super(parent as Parent);
    this.#slot = slot;
  }

  get(key: string): Value | undefined {
    return this.slotOf(key).get() as Value | undefined;
  }

  set(key: string, value: Value): this {
    this.slotOf(key).set(value);
    return this;
  }

  has(key: string): boolean {
    return this.get(key) !== undefined;
  }

  getOrCompute(key: string, compute: () => Value): Value {
    if (!this.has(key)) this.set(key, compute());
    return this.get(key) as Value;
  }

  delete(key: string): this {
    this.slotOf(key).set(undefined);
    return this;
  }

  /** Removes its own keys; those that have a view of their own stay. */
  clear(): this {
    for (const key of Object.keys(this.entries() ?? {})) this.delete(key);
    return this;
  }

  /** Undefined when there are none. */
  entries(): Record<string, Value> | undefined {
    const own = Object.entries(objectIn(this.#slot) ?? {}).filter(([key]) => !this.#parts.has(key));
    return own.length > 0 ? (Object.fromEntries(own) as Record<string, Value>) : undefined;
  }

  values(): Value[] {
    return Object.values(this.entries() ?? {});
  }

  /** Merges deeply, joining lists. */
  merge(object: object, omit: readonly string[] = []): this {
    for (const [key, value] of Object.entries(object)) {
      if (!omit.includes(key)) this.mergeKey(key, value);
    }
    return this;
  }

  /** Like `merge`, without the values that are null or undefined. */
  mergeReal(object: object): this {
    return this.merge(Object.fromEntries(Object.entries(object).filter(([, value]) => value != null)));
  }

  /** Hands each value to the method or the view that its key names, and sets the rest. */
  from(object: object): this {
    for (const [key, value] of Object.entries(object)) {
      const member = key in Object.prototype ? undefined : (this as Data)[key];
      if (this.#parts.has(key) || member instanceof Chainable) this.mergeKey(key, value);
      else if (typeof member === 'function') member.call(this, value);
      else this.set(key, value as Value);
    }
    return this;
  }

  /** Adds one value, or each of a list, to the list at a key. */
  concat(key: string, values: unknown): this {
    setItems(this.slotOf(key), [...itemsIn(this.slotOf(key)), ...toList(values)]);
    return this;
  }

  /** Adds one item to the list at a key, or text to the string there. */
  append(key: string, value: unknown): this {
    const present = this.get(key);
    return isList(present) ? this.concat(key, [value]) : this.set(key, `${present ?? ''}${value}` as Value);
  }

  /** A copy of an object without what is undefined or empty. */
  clean<T extends object>(object: T): Partial<T> {
    return withoutEmpty(object);
  }

  /** Adds methods that set the key of the same name. */
  extend<const Name extends string>(names: readonly Name[]): this & Setters<Name, Value> {
    for (const name of names) this.#shorthand(name, (value) => this.set(name, value));
    return this as this & Setters<Name, Value>;
  }

  /** Like `extend`, with a value for calls that give none. */
  extendWith<const Name extends string>(names: readonly Name[], fallback: Value): this & Setters<Name, Value> {
    for (const name of names) this.#shorthand(name, (value) => this.set(name, value ?? fallback));
    return this as this & Setters<Name, Value>;
  }

  /** Adds pairs of methods, such as `cache()` and `noCache()`, that set a key to `fallback` and to its opposite. */
  extendPrefixed<const Name extends string, const Prefix extends string = 'no'>(
    names: readonly Name[],
    fallback = true,
    prefix = 'no' as Prefix,
  ): this & Setters<Name | `${Prefix}${Capitalize<Name>}`, Value> {
    for (const name of names) {
      const opposite = prefix + name.charAt(0).toUpperCase() + name.slice(1);
      this.#shorthand(opposite, (value) => this.set(name, value ?? (!fallback as Value)));
    }
    return this.extendWith(names, fallback as Value) as this & Setters<Name | `${Prefix}${Capitalize<Name>}`, Value>;
  }

  /** Gives an existing method further names. */
  extendAlias<const Name extends string, Method extends keyof this>(
    names: readonly Name[],
    method: Method,
  ): this & Record<Name, this[Method]> {
    for (const name of names) (this as Data)[name] = (this[method] as () => unknown).bind(this);
    return this as this & Record<Name, this[Method]>;
  }

  protected slotOf(key: string): Slot {
    return memberSlot(this.#slot, key);
  }

  /** Puts a view in charge of a key. */
  protected part<View extends Mergeable>(key: string, make: (slot: Slot) => View): View {
    const view = make(this.slotOf(key));
    this.#parts.set(key, view);
    return view;
  }

  protected mergeKey(key: string, value: unknown): void {
    const member = Object.hasOwn(this, key) ? (this as Data)[key] : undefined;
    const view =
      this.#parts.get(key) ?? (member instanceof ChainedMap || member instanceof ChainedSet ? member : undefined);
    if (view instanceof ChainedSet) view.merge(toList(value));
    else if (view && key !== 'parent' && (isPlain(value) || isList(value))) view.merge(value as never);
    else this.set(key, (this.has(key) ? merged(this.get(key), value) : value) as Value);
  }

  #shorthand(name: string, method: (value: Value) => this): void {
    this.shorthands.push(name);
    (this as Data)[name] = method;
  }
}

export type Setters<Name extends string, Value> = Record<Name, <Self>(this: Self, value?: Value) => Self>;

export function withoutEmpty<T extends object>(object: T): Partial<T> {
  const isEmpty = (value: unknown): boolean =>
    isKnown(value) && (value === undefined || ((isList(value) || isPlain(value)) && Object.keys(value).length === 0));
  return Object.fromEntries(Object.entries(object).filter(([, value]) => !isEmpty(value))) as Partial<T>;
}
