import { InputError } from '../../source/errors.js';
import { locationOf } from '../../source/syntax.js';
import { type Data, draftPartOf, formsIn, isKnown, isList, isObject } from '../data.js';

/** A place in a config, which need not exist until something is written there. */
export interface Slot {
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
  if (isList(value)) return [...value];
  if (formsIn(value).some(isList)) refuse(value);
  return value == null || value === false ? [] : [value];
}

/** Changes a list in place, and drops it once it is empty: `include: []` would match nothing. */
export function setItems(slot: Slot, items: unknown[]): void {
  const [old, added] = [itemsIn(slot), [...items]];
  let start = 0;
  for (; old.length > 0 && added.length > 0 && old[0] === added[0]; start++)
    [old, added].forEach((each) => each.shift());
  while (old.length > 0 && added.length > 0 && old.at(-1) === added.at(-1)) [old, added].forEach((each) => each.pop());
  if (old.length + added.length === 0) return;
  const list = slot.get();
  if (items.length === 0) slot.set(undefined);
  else if (isList(list) && !Object.isFrozen(list)) list.splice(start, old.length, ...added);
  else slot.set(items);
}

export function refuse(value: unknown): never {
  const draft = draftPartOf(value);
  throw new InputError(`\`${draft?.text?.()}\` cannot be changed in place: it cannot be known, or has several forms.`, {
    location: draft?.origin && locationOf(draft.origin),
    text: draft?.origin?.file.text,
    next: 'Set a whole new value, or change it by hand.',
  });
}
