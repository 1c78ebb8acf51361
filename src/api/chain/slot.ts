import { InputError } from '../../source/errors.js';
import { locationOf } from '../../source/syntax.js';
import { type Data, draftPartOf, formsIn, isKnown, isList, isObject } from '../data.js';
import { loadersIn } from '../matching.js';

/** A place in a config, which need not exist until something is written there. */
export interface Slot {
  key?: string;
  get(): unknown;
  /** Undefined removes it. */
  set(value: unknown): void;
}

export function ownSlot(value?: unknown): Slot {
  return { get: () => value, set: (next) => void (value = next) };
}

/** The object in a slot. On a draft that may be a choice between objects, which passes each write on to all. */
export function objectIn(slot: Slot): Data | undefined {
  const value = slot.get();
  return isObject(value) || (!isKnown(value) && formsIn(value).every(isObject)) ? (value as Data) : undefined;
}

export function memberSlot(owner: Slot, key: string): Slot {
  return {
    key,
    get() {
      const object = objectIn(owner);
      return object && !(key in Object.prototype && !Object.hasOwn(object, key)) ? object[key] : undefined;
    },
    set(value) {
      if (key === '__proto__') throw new InputError('`__proto__` cannot be a key of a config.');
      const object = objectIn(owner);
      if (value === undefined) delete object?.[key];
      else if (object) object[key] = value;
      else if (isKnown(owner.get())) owner.set({ [key]: value });
      else refuse(owner.get());
    },
  };
}

/** The list in a slot. A single value, as in `include: src`, is a list of one. */
export function itemsIn(slot: Slot): unknown[] {
  const value = slot.get();
  const forms = formsIn(value);
  if (forms.every(isList)) return forms[0] === value ? [...(value as unknown[])] : [...new Set(forms.flat())];
  if (forms.some(isList)) refuse(value);
  return value == null || value === false ? [] : [value];
}

/** Changes a list in place, and drops it once it is empty: `include: []` would match nothing. */
export function setItems(slot: Slot, items: unknown[]): void {
  const before = itemsIn(slot);
  if (before.length === items.length && before.every((item, at) => item === items[at])) return;
  const value = slot.get();
  const lists = formsIn(value).filter(isList);
  if (items.length === 0) slot.set(undefined);
  else if (lists.length === 0 || lists.some(Object.isFrozen)) slot.set(items.map(spreadIfUnknown(value, slot.key)));
  else if (lists[0] === value) become(value as unknown[], items);
  else for (const list of lists) become(list, shareOf(list, before, items));
}

/** One branch of a draft keeps its own items in its own order, and gains the new ones. */
function shareOf(list: unknown[], before: unknown[], items: unknown[]): unknown[] {
  const share = list.filter((item) => items.includes(item));
  items.forEach((item, at) => {
    if (before.includes(item)) return;
    const next = items.slice(at + 1).find((other) => list.includes(other));
    share.splice(next === undefined ? share.length : share.indexOf(next), 0, item);
  });
  return share;
}

const ALWAYS_LISTS = /^(plugins|minimizer|rules|oneOf|extensions|modules|mainFields|conditionNames)$/;
/** A list inside these lists means what its items would. */
const CONDITIONS = /^(include|exclude)$/;

/** What cannot be known may be a list itself, or one value. */
function spreadIfUnknown(value: unknown, key = ''): (item: unknown) => unknown {
  const code = formsIn(value).every(isKnown) || CONDITIONS.test(key) ? undefined : draftPartOf(value)?.code;
  return (item) => {
    if (!code || item !== value || loadersIn(item).length > 0) return item;
    return ALWAYS_LISTS.test(key) ? code`...${item}` : code`...[].concat(${item})`;
  };
}

/** Leaves alone the items at both ends that stay. */
function become(list: unknown[], items: unknown[]): void {
  const shorter = Math.min(list.length, items.length);
  let [start, kept] = [0, 0];
  while (start < shorter && list[start] === items[start]) start += 1;
  while (start + kept < shorter && list.at(-1 - kept) === items.at(-1 - kept)) kept += 1;
  list.splice(start, list.length - start - kept, ...items.slice(start, items.length - kept));
}

export function refuse(value: unknown): never {
  const draft = draftPartOf(value);
  throw new InputError(`\`${draft?.text?.()}\` cannot be changed in place: it cannot be known, or has several forms.`, {
    location: draft?.origin && locationOf(draft.origin),
    text: draft?.origin?.file.text,
    next: 'Set a whole new value, or change it by hand.',
  });
}
