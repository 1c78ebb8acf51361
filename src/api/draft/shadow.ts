// The mutable tree that lies over a config's values while a codemod works on it.
import { hasWrittenArguments, isConstruction, writtenArguments } from '../../edit/chain/plugin-call.js';
import { isExtractCall } from '../../rules/use-items.js';
import type { Origin } from '../../source/source-file.js';
import { unwrap } from '../../source/syntax.js';
import { choose, writtenOptions } from '../../values/choice.js';
import { entriesOf, keysOf, presentOptions } from '../../values/entries.js';
import { ALWAYS, and, any, asWritten, type Guard, implies, NEVER, unless } from '../../values/guard.js';
import {
  type ArrayValue,
  type Definite,
  type Doubt,
  type Entry,
  itemOf,
  type ObjectValue,
  UNDEFINED,
  type Value,
} from '../../values/value.js';
import { optionalObjectsOf } from './host-objects.js';

export type Container = ObjectValue | ArrayValue;

/** What a key or a position held before the codemod ran. */
export class Cell {
  /** Each form that it takes. In a list, and beside an object, the falsy ones are only ways of being absent. */
  readonly forms: Definite[];
  readonly value: Value;
  /** Whether it is absent, or falsy in one of those ways, on some branch. */
  readonly isConditional: boolean;

  readonly #isCell = true;

  /** Asking a placeholder for its prototype would throw. */
  static [Symbol.hasInstance](data: unknown): data is Cell {
    return Object(data) === data && #isCell in (data as object);
  }

  constructor(
    /** One for an item; for a key, one for each branch that writes it. */
    readonly entries: Entry[],
    /** When its container exists. */
    within: Guard,
    readonly key?: string,
  ) {
    const options = entries.flatMap((entry) => writtenOptions(entry.value, and(entry.when, within)));
    const absent = asWritten(unless(within, any(options.map(({ when }) => when))));
    const all = [...options, ...(absent === NEVER ? [] : [{ value: UNDEFINED, when: absent }])];
    this.value = choose(all);
    const present = presentOptions(this.value).filter(({ value }) => value.kind !== 'primitive' || value.value);
    const dropsFalsy = present.length > 0 && (key === undefined || present.every(({ value }) => isContainer(value)));
    const shown = dropsFalsy ? present : all;
    this.forms = [...new Set(shown.map(({ value }) => value))];
    this.isConditional = !implies(asWritten(within), any((dropsFalsy ? present : options).map(({ when }) => when)));
  }

  /** Its one form, when it has only one and stands for only one item. */
  get only(): Definite | undefined {
    const [first, ...others] = this.forms;
    const isAlike = (form: Definite): boolean =>
      form.kind === 'primitive' && first?.kind === 'primitive' && Object.is(form.value, first.value);
    return others.every(isAlike) && !this.entries[0]?.spread ? first : undefined;
  }

  get origin(): Origin | undefined {
    return this.entries.at(-1)?.site ?? this.forms[0]?.origin;
  }

  /** The expression at its site, when it has just one. */
  get expression(): Origin | undefined {
    const site = this.entries.length === 1 ? this.entries[0]?.site : undefined;
    if (!site || site.kind === 'chain') return undefined;
    const { node } = site;
    const inner =
      node.type === 'ObjectProperty' ? node.value : node.type === 'AssignmentExpression' ? node.right : node;
    return { file: site.file, node: unwrap(inner) };
  }
}

/** An instance of a class is more than its keys. */
export const isContainer = (value: Definite): value is Container =>
  value.kind === 'array' || (value.kind === 'object' && !value.prototype && !value.model);

/** Where an object gets keys that cannot be seen. */
export const hiddenKeysOf = (value: Container): Doubt['value'] | undefined =>
  value.kind === 'object' && value.rest && asWritten(value.rest.when) !== NEVER ? value.rest.value : undefined;

/** One object or list. However many places hold it, they all see the same changes, as they would in a live config. */
export class Shadow {
  /** What it held, in order. */
  readonly cells: Cell[];
  /** What it holds now: cells, and whatever the codemod has put there. */
  readonly now: Record<string, unknown> | unknown[];
  /** The places through which it was changed. */
  readonly writers = new Set<Place>();
  /** What was put directly in the place of an item. */
  readonly successors = new Map<Cell, unknown>();

  constructor(readonly value: Container) {
    if (value.kind === 'array') {
      const written = value.items.filter(({ when }) => asWritten(when) !== NEVER);
      this.cells = written.map((entry) => new Cell([entry], value.born));
      this.now = [...this.cells];
    } else {
      this.cells = keysOf(value).map((key) => new Cell(entriesOf(value, key), value.born, key));
      this.cells.push(...optionalObjectsOf(value).map((entry) => new Cell([entry], ALWAYS, entry.key)));
      this.now = Object.fromEntries(this.cells.map((cell) => [cell.key, cell]));
    }
  }
}

/** One way of reaching a value from a config. */
export interface Place {
  /** Such as `module.rules[2].use`. */
  path: string;
  value: Definite;
  cell?: Cell;
  parent?: Place;
  children: Map<Cell, Place[]>;
}

/** A place, and those around it out to the config. */
export const trailOf = (place: Place): Place[] => [place, ...(place.parent ? trailOf(place.parent) : [])];

export class Shadows {
  readonly #shadows = new Map<Container, Shadow>();
  readonly #argumentLists = new Map<Definite, ArrayValue | undefined>();

  /** The shadow of an object or a list, or of the arguments of `new Plugin(…)` or `extract(…)`. */
  of(value: Definite): Shadow | undefined {
    const container = isContainer(value) ? value : this.#argumentsOf(value);
    if (container && !this.#shadows.has(container)) this.#shadows.set(container, new Shadow(container));
    return container && this.#shadows.get(container);
  }

  /** A place for each form of a cell. */
  placesOf(parent: Place, cell: Cell): Place[] {
    let places = parent.children.get(cell);
    if (!places) {
      const step = cell.key === undefined ? `[${this.of(parent.value)?.cells.indexOf(cell)}]` : `.${cell.key}`;
      const path = (parent.path + step).replace(/^\./, '');
      places = cell.forms.map((value) => ({ path, value, cell, parent, children: new Map() }));
      parent.children.set(cell, places);
    }
    return places;
  }

  #argumentsOf(value: Definite): ArrayValue | undefined {
    if (!this.#argumentLists.has(value)) this.#argumentLists.set(value, argumentList(value));
    return this.#argumentLists.get(value);
  }
}

function argumentList(value: Definite): ArrayValue | undefined {
  const args = value.kind === 'external' ? value.call?.args : value.kind === 'unknown' ? value.args : undefined;
  const { origin } = value;
  const isExtract = origin?.node.type === 'CallExpression' && value.kind === 'external' && isExtractCall(value);
  if (!args || !origin || !(isExtract || isConstruction(origin)) || !hasWrittenArguments(origin)) return undefined;
  const written = writtenArguments(origin);
  if (written.length !== args.length || written.some(({ node }) => node.type === 'SpreadElement')) return undefined;
  const items = written.map((argument, at): Entry => ({
    ...itemOf(args[at] as Value),
    site: { kind: 'element', ...argument },
  }));
  return { kind: 'array', items, origin: value.origin, born: ALWAYS };
}
