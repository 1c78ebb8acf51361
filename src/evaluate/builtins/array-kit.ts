// What the models of array methods share.
import type { Origin } from '../../source/source-file.js';
import { optionsOf } from '../../values/choice.js';
import { and, NEVER, not, or } from '../../values/guard.js';
import {
  type ArrayValue,
  type Entry,
  type Invocation,
  isOpaque,
  itemOf,
  type Option,
  UNDEFINED,
  unknown,
  type Value,
} from '../../values/value.js';
import type { Machine } from '../machine.js';
import { itemsUnder } from '../positions.js';

export type Method = (m: Machine, array: ArrayValue, args: Value[], call: Invocation) => Value;

export const INDEX = /^(0|[1-9]\d*)$/;

export const argumentItems = (args: Value[], call: Invocation): Entry[] =>
  call.items ?? args.map((value) => itemOf(value));

/** Items with arrays among them opened up, as `concat` and `flat` do. */
export function flatten(m: Machine, items: Entry[], depth: number): Entry[] {
  m.spend(items.length);
  return items.flatMap((item) => {
    const forms = optionsOf(item.value);
    const opens = ({ value }: Option): boolean =>
      (value.kind === 'array' && !value.like) ||
      (isOpaque(value) && !(value.kind === 'external' && (value.call?.isNew || value.path.at(-1) === 'loader')));
    if (depth < 1 || item.spread || !forms.some(opens)) return [item];
    // An array that stands in an item that may have been replaced keeps that doubt.
    const kept = (inner: Entry): Entry => (item.doubt && !inner.doubt ? { ...inner, doubt: item.doubt } : inner);
    return forms.flatMap((form) => {
      const when = and(item.when, m.decide(form.when));
      if (form.value.kind === 'array' && opens(form))
        return flatten(m, itemsUnder(form.value.items, when).map(kept), depth - 1);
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

/** It can be gone through once. What a second pass finds depends on how far the first one went. */
export function iteratorOver(m: Machine, items: Entry[], version?: () => unknown, at?: Origin): Value {
  const iterator = m.object(at);
  const rest = (): Entry => ({ ...itemOf(unknown('the iterator has been used before', at)), spread: true });
  let used = NEVER;
  iterator.model = {
    name: 'Iterator',
    version,
    member: (key) => (key === 'length' ? UNDEFINED : unknown(`${key} of an iterator is not modelled`, at)),
    lose: () => items.map(({ value }) => value),
    items() {
      const isUsed = m.decide(used);
      used = or(used, m.when);
      return [...itemsUnder(items, not(isUsed)), ...itemsUnder([rest()], isUsed)];
    },
  };
  return iterator;
}
