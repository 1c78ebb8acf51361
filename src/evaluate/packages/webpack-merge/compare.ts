// Comparing rules for a merge. What cannot be compared counts as different, and leaves the result in doubt.
import { textOf } from '../../../source/syntax.js';
import { optionsOf, truthiness, whenValue } from '../../../values/choice.js';
import { ALWAYS, and, type Guard, guardOf, NEVER, or } from '../../../values/guard.js';
import { NOT_PLAIN, toPlain } from '../../../values/plain.js';
import { type Definite, type Entry, isOpaque, type Value } from '../../../values/value.js';
import type { Origin } from '../../../source/source-file.js';
import { escape } from '../../escape.js';
import type { Machine } from '../../machine.js';

/** Text that is the same for two values exactly when the merge takes them for the same. */
export type Fingerprint = (data: unknown) => string;

export class Comparer {
  #unsure = NEVER;

  constructor(readonly m: Machine) {}

  /** One item for each form that each item takes. */
  forms(items: Entry[]): (Entry & { value: Definite })[] {
    return items.flatMap((item) =>
      optionsOf(item.value, item.when).flatMap(({ value, when }) => {
        if (isOpaque(value) ? and(when, truthiness(value)) !== NEVER : value.kind === 'object' && value.rest)
          this.giveUp();
        const here = this.m.decide(when);
        return here === NEVER ? [] : [{ ...item, value, when: here }];
      }),
    );
  }

  same(left: Value, right: Value, fingerprint: Fingerprint): Guard {
    const printOf = (value: Definite): string | undefined => {
      if (value.kind === 'function') return value.origin && textOf(value.origin);
      const data = toPlain(value);
      return data === NOT_PLAIN ? undefined : fingerprint(data);
    };
    return whenValue(left, (a) =>
      whenValue(right, (b) => {
        if (a === b || (isOpaque(a) && isOpaque(b) && a.identity === b.identity)) return ALWAYS;
        const [x, y] = [printOf(a), printOf(b)];
        return x === undefined || y === undefined ? this.giveUp() : guardOf(x === y);
      }),
    );
  }

  giveUp(): Guard {
    this.#unsure = or(this.#unsure, this.m.when);
    return NEVER;
  }

  finish<T extends Value>(result: T, at: Origin | undefined): T {
    const { m } = this;
    m.only(this.#unsure, () => escape(m, [result], 'the merge compares rules that cannot be known in full', at));
    return result;
  }
}

/** `String(data)`, which an object without a prototype does not allow. */
export const asText: Fingerprint = (data) => {
  if (Array.isArray(data)) return data.map((item) => (item == null ? '' : asText(item))).join();
  return isRecord(data) ? '[object Object]' : String(data);
};

export const isRecord = (data: unknown): data is Record<string, unknown> =>
  typeof data === 'object' && data !== null && !(data instanceof RegExp);
