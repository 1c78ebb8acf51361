import { entriesOf } from '../../src/values/entries.js';
import type { Entry, ObjectValue } from '../../src/values/value.js';

/** Hands out the options of a loader or plugin, and knows which ones nobody has asked for. */
export class Claims {
  readonly #claimed = new Set<string>();

  constructor(readonly options: ObjectValue | undefined) {}

  /** The key's entry. Where it is written several times, on different branches, it stays unclaimed. */
  take(key: string): Entry | undefined {
    const entries = this.options ? entriesOf(this.options, key) : [];
    if (entries.length <= 1) this.#claimed.add(key);
    return entries.at(-1);
  }

  unclaimed(): Entry[] {
    return (this.options ? entriesOf(this.options) : []).filter(({ key }) => !this.#claimed.has(key));
  }
}
