import type { Origin } from '../../source/source-file.js';
import { describeGuard, doubtsIn } from '../../values/describe-guard.js';
import { type Guard, surely } from '../../values/guard.js';
import { placeholders } from '../../values/plain.js';
import { isOpaque, type Value } from '../../values/value.js';
import { type DraftPart, draftParts, isSearching } from '../data.js';
import { containerView } from './container-view.js';
import { construct, template } from './expressions.js';
import { choiceView, opaqueView } from './placeholder-view.js';
import { type Provenance, provenance, Session } from './session.js';
import { type Cell, isContainer, type Place } from './shadow.js';

/** Shows a draft's values as proxies. */
export class ProxySession extends Session {
  readonly #views = new Map<Place | Place[], unknown>();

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

  contentsOf(place: Place): object {
    return containerView(this, place);
  }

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
