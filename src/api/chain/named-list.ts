import { InputError } from '../../source/errors.js';
import { givenNames, isList } from '../data.js';
import { Chainable, ChainedMap } from './chained.js';
import { itemsIn, setItems, type Slot } from './slot.js';

/** One item of a list, with what the list itself cannot hold. */
export interface Member<View> {
  name?: string;
  /** Undefined until there is something to write. */
  item: unknown;
  view?: View;
  before?: string;
  after?: string;
}

/** What a view needs of the list that it is in. */
export interface Membership extends Slot {
  name?: string;
  place(side: 'before' | 'after', name: string): void;
}

export interface ListKind<View> {
  /** What a new member starts as. */
  blank?: () => unknown;
  view(membership: Membership): View;
  /** The item that answers to a name which no call has given, if any does. */
  find(items: unknown[], name: string): unknown;
}

/** Rules, use items or plugins by name. The list is kept in order after every call. */
export class NamedList<Parent, View extends Ordered<unknown>> extends Chainable<Parent> {
  readonly #slot: Slot;
  readonly #kind: ListKind<View>;
  /** In the order of their making, which `before` and `after` start from. */
  #members: Member<View>[] = [];

  constructor(parent: Parent, slot: Slot, kind: ListKind<View>) {
    super(parent);
    this.#slot = slot;
    this.#kind = kind;
  }

  has(name: string): boolean {
    return this.#find(name) !== undefined;
  }

  get(name: string): View | undefined {
    const member = this.#find(name);
    return member && this.#viewOf(member);
  }

  /** The member of that name, which is added if there is none. */
  named(name: string): View {
    let member = this.#find(name);
    if (!member) {
      this.#members.push((member = { name, item: this.#kind.blank?.() }));
      this.#write();
    }
    return this.#viewOf(member);
  }

  at(index: number): View {
    this.#read();
    return this.#viewOf(this.#written()[index] as Member<View>);
  }

  delete(name: string): this {
    const found = this.#find(name);
    this.#members = this.#members.filter((member) => member !== found);
    this.#write();
    return this;
  }

  clear(): this {
    this.#members = [];
    this.#slot.set(undefined);
    return this;
  }

  values(): View[] {
    this.#read();
    return this.#ordered().flatMap((member) => (member.item || member.name ? [this.#viewOf(member)] : []));
  }

  /** The members that have been given a name. */
  entries(): Record<string, View> | undefined {
    this.#read();
    const named = this.#members.flatMap((member) => (member.name ? [[member.name, this.#viewOf(member)]] : []));
    return named.length > 0 ? Object.fromEntries(named) : undefined;
  }

  /** Takes members by name, or a plain list to add. */
  merge(members: object): this {
    if (isList(members)) setItems(this.#slot, [...itemsIn(this.#slot), ...members]);
    else for (const [name, fields] of Object.entries(members)) this.named(name).merge(fields);
    return this;
  }

  #find(name: string): Member<View> | undefined {
    this.#read();
    return this.#lookUp(name);
  }

  #lookUp(name: string): Member<View> | undefined {
    const given = this.#members.find((member) => member.name === name);
    if (given) return given;
    const unnamed = this.#members.filter((member) => member.name === undefined);
    const item = this.#kind.find(
      unnamed.map((member) => member.item),
      name,
    );
    return item === undefined ? undefined : unnamed.find((member) => member.item === item);
  }

  #viewOf(member: Member<View>): View {
    return (member.view ??= this.#kind.view({
      name: member.name,
      get: () => member.item,
      set: (item) => this.#change(() => (member.item = item)),
      place: (side, name) => {
        const other = side === 'before' ? 'after' : 'before';
        if (member[other]) throw new InputError(`Cannot set .${side}(${JSON.stringify(name)}): .${other}() is set.`);
        this.#change(() => (member[side] = name));
      },
    }));
  }

  #change(change: () => void): void {
    this.#read();
    change();
    this.#write();
  }

  #ordered(): Member<View>[] {
    const order = [...this.#members];
    for (const member of this.#members) {
      const name = member.before ?? member.after;
      const anchor = name === undefined ? undefined : this.#lookUp(name);
      if (!anchor || anchor === member) continue;
      order.splice(order.indexOf(member), 1);
      order.splice(order.indexOf(anchor) + (member.before ? 0 : 1), 0, member);
    }
    return order;
  }

  #written(): Member<View>[] {
    return this.#ordered().filter((member) => member.item !== undefined || member.name === undefined);
  }

  #write(): void {
    const written = this.#written();
    for (const { name, item } of written) if (name && Object(item) === item) givenNames.set(item as object, name);
    const items = written.map(({ item }) => item);
    setItems(this.#slot, items);
  }

  /** Takes in what other code has done to the list. Its order then counts as settled. */
  #read(): void {
    const items = itemsIn(this.#slot);
    const written = this.#written();
    if (items.length === written.length && written.every(({ item }, at) => item === items[at])) return;
    const unwritten = this.#members.filter((member) => !written.includes(member));
    const kept = items.map((item) => {
      const at = written.findIndex((member) => member.item === item);
      const [member = { item }] = at < 0 ? [] : written.splice(at, 1);
      return Object.assign(member, { before: undefined, after: undefined });
    });
    this.#members = [...kept, ...unwritten];
  }
}

/** A map that is a member of a list. */
export class Ordered<Parent> extends ChainedMap<Parent> {
  readonly name?: string;
  readonly #membership: Membership;

  constructor(parent: Parent, membership: Membership, slot: Slot = membership) {
    super(parent, slot);
    this.name = membership.name;
    this.#membership = membership;
  }

  before(name: string): this {
    this.#membership.place('before', name);
    return this;
  }

  after(name: string): this {
    this.#membership.place('after', name);
    return this;
  }

  protected override mergeKey(key: string, value: unknown): void {
    if (key !== 'before' && key !== 'after') super.mergeKey(key, value);
    else if (value) this[key](value as string);
  }
}
