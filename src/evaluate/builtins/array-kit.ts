// What the models of array methods share.
import type { Origin } from '../../source/source-file.js';
import { optionsOf } from '../../values/choice.js';
import { and, NEVER } from '../../values/guard.js';
import {
  type ArrayValue,
  type Entry,
  type Invocation,
  isOpaque,
  itemOf,
  type Option,
  type Value,
} from '../../values/value.js';
import type { Machine } from '../machine.js';
import { itemsUnder } from '../positions.js';

export type Method = (m: Machine, array: ArrayValue, args: Value[], call: Invocation) => Value;

export const argumentItems = (args: Value[], call: Invocation): Entry[] =>
  call.items ?? args.map((value) => itemOf(value));

/** Items with arrays among them opened up, as `concat` and `flat` do. */
export function flatten(m: Machine, items: Entry[], depth: number): Entry[] {
  m.spend(items.length);
  return items.flatMap((item) => {
    const forms = optionsOf(item.value);
    const opens = ({ value }: Option): boolean =>
      value.kind === 'array' ||
      (isOpaque(value) && !(value.kind === 'external' && (value.call?.isNew || value.path.at(-1) === 'loader')));
    if (depth < 1 || item.spread || !forms.some(opens)) return [item];
    // An array that stands in an item that may have been replaced keeps that doubt.
    const kept = (inner: Entry): Entry => (item.doubt && !inner.doubt ? { ...inner, doubt: item.doubt } : inner);
    return forms.flatMap((form) => {
      const when = and(item.when, m.decide(form.when));
      if (form.value.kind === 'array') return flatten(m, itemsUnder(form.value.items, when).map(kept), depth - 1);
      return when === NEVER ? [] : [{ ...item, value: form.value, when, spread: opens(form) }];
    });
  });
}

export function derived(m: Machine, items: Entry[], call: Invocation, from: Value[]): ArrayValue {
  const parts = from
    .flatMap((value) => optionsOf(value))
    .flatMap(({ value, when }) => (value.kind === 'array' ? [{ value, when: m.decide(when) }] : []));
  return { ...m.array(items, call.at), parts };
}

/** `owner.name(...args)`. */
export function callMethod(m: Machine, owner: Value, name: string, args: Value[], at?: Origin): Value {
  return m.each(owner, (self) => m.call(m.member(self, name), args, { self, at }));
}
