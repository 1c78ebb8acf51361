import type { InputError } from '../../source/errors.js';
import type { Origin } from '../../source/source-file.js';
import type { ObjectValue, Value } from '../../values/value.js';
import type { Data, DraftPart } from '../data.js';
import type { Questions } from './questions.js';
import { type Cell, type Place, Shadows } from './shadow.js';

/** Where an object that a codemod holds comes from. */
export interface Provenance {
  cell?: Cell;
  /** Missing for a choice between several forms. */
  place?: Place;
  /** For a choice: what has replaced some of its forms. */
  arms?: Map<Place, unknown[]>;
}

export const provenance = new WeakMap<object, Provenance>();

/** The draft of one config, and all that has been done to it. */
export abstract class Session {
  readonly shadows = new Shadows();
  readonly top: Place;
  /** The primitives that were read, latest last, so that a copy can keep its source text. */
  readonly reads = new Map<unknown, Cell[]>();
  /** One for each time that an object's keys were listed without those that cannot be seen. */
  readonly partialReads: InputError[] = [];
  /** The entries that stand for items which cannot be seen, in lists that the codemod has looked through. */
  readonly passedOver = new Map<Cell, 'rules' | 'plugins'>();
  /** The keys that the codemod has read by name, each with its object. */
  readonly askedFor = new Map<Cell, Place>();
  /** Set once the changes have been turned into edits. */
  closed = false;

  constructor(
    readonly root: string,
    config: ObjectValue,
    readonly questions: Questions,
  ) {
    this.top = { path: '', value: config, children: new Map() };
  }

  get draft(): Data {
    return this.viewOf(this.top) as Data;
  }

  /** What a codemod gets when it reads a cell. */
  abstract show(parent: Place, cell: Cell): unknown;

  abstract viewOf(place: Place): unknown;

  /** The keys or items of an object or list, or the arguments of a call. */
  abstract contentsOf(place: Place): object;

  /** Makes an object known as part of a draft. With `value`, it is a placeholder for that. */
  abstract register<T extends object>(
    view: T,
    from: Provenance,
    origin: Origin | undefined,
    more?: Partial<DraftPart> & { value?: Value },
  ): T;
}
