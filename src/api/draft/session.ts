import type { InputError } from '../../source/errors.js';
import type { Origin } from '../../source/source-file.js';
import { describeGuard, doubtsIn } from '../../values/describe-guard.js';
import { type Guard, surely } from '../../values/guard.js';
import { placeholders } from '../../values/plain.js';
import { isOpaque, type ObjectValue, type Value } from '../../values/value.js';
import { type Data, type DraftPart, draftParts, isSearching } from '../data.js';
import { containerView } from './container-view.js';
import { construct, template } from './expressions.js';
import { choiceView, opaqueView } from './placeholder-view.js';
import type { Questions } from './questions.js';
import { type Cell, isContainer, type Place, Shadows } from './shadow.js';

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
export class Session {
  readonly shadows = new Shadows();
  readonly top: Place;
  /** The primitives that were read, latest last, so that a copy can keep its source text. */
  readonly reads = new Map<unknown, Cell[]>();
  readonly #views = new Map<Place | Place[], unknown>();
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
  show(parent: Place, cell: Cell): unknown {
    const places = this.shadows.placesOf(parent, cell);
    const isRules = /(rules|oneOf)(\[\d+\])?$/.test(places[0]?.path ?? '');
    if ((isRules || (parent.path === 'plugins' && cell.entries[0]?.spread)) && cell.forms.some(isOpaque))
      this.passedOver.set(cell, isRules ? 'rules' : 'plugins');
    if (!cell.only) return this.#cached(places, () => choiceView(this, places, cell));
    return this.viewOf(places[0] as Place);
  }

  viewOf(place: Place): unknown {
    const { value, cell } = place;
    if (value.kind === 'primitive') {
      const others = this.reads.get(value.value)?.filter((other) => other !== cell) ?? [];
      if (cell?.only && !(isSearching() && cell.isConditional)) this.reads.set(value.value, [...others, cell]);
      return value.value;
    }
    return this.#cached(place, () => {
      if (value.kind === 'regexp') return this.register(new RegExp(value.value), { place, cell }, value.origin);
      return isContainer(value) ? containerView(this, place) : opaqueView(this, place);
    });
  }

  /** Makes an object known as part of a draft. With `value`, it is a placeholder for that. */
  register<T extends object>(
    view: T,
    from: Provenance,
    origin: Origin | undefined,
    more: Partial<DraftPart> & { value?: Value } = {},
  ): T {
    const { value, ...part } = more;
    if (value) placeholders.set(view, value);
    provenance.set(view, from);
    draftParts.set(view, {
      root: this.root,
      origin,
      settle: (when, subject) => this.#settle(when, subject, origin),
      code: (strings, ...values) => template(this, strings.raw, values),
      construct: (plugin, args) => construct(this, plugin, args),
      ...part,
    });
    return view;
  }

  #settle(when: Guard, subject: string, origin: Origin | undefined): boolean {
    const doubts = doubtsIn(when);
    const reason =
      doubts.length > 0
        ? `may match ${subject}: ${doubts.join('; ')}`
        : `matches ${subject} only if ${describeGuard(surely(when))}`;
    return this.questions.ask('match', `This rule ${reason}.`, origin ?? this.top.value.origin);
  }

  #cached(key: Place | Place[], make: () => unknown): unknown {
    if (!this.#views.has(key)) this.#views.set(key, make());
    return this.#views.get(key);
  }
}
