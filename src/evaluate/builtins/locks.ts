// What `Object.freeze`, `Object.defineProperty` and their like forbid. A copy of an object has none of it.
import { whenValue } from '../../values/choice.js';
import { ownEntriesOf, ownPresence } from '../../values/entries.js';
import { and, any, type Guard, guardOf, NEVER, or, unless } from '../../values/guard.js';
import { noteChange } from '../../values/twins.js';
import type { ArrayValue, ObjectValue } from '../../values/value.js';
import type { Locks, Machine } from '../machine.js';

export function locksOf(m: Machine, container: ObjectValue | ArrayValue): Locks {
  noteChange(container);
  let locks = m.locks.get(container);
  locks ??= { closed: NEVER, sealed: NEVER, frozen: NEVER, readOnly: new Map(), fixed: new Map() };
  m.locks.set(container, locks);
  return locks;
}

/** When an assignment to the key has no effect, or throws. A key that is only inherited counts too. */
export function refusesWrite(m: Machine, object: ObjectValue, key: string, isInherited = false): Guard {
  if (m.locks.size === 0 && !m.hasGetters) return NEVER;
  const locks = m.locks.get(object);
  const own = ownPresence(object, key);
  // Setters are not modelled, and leave the whole evaluation unsure.
  const getters = (m.unsure ? [] : ownEntriesOf(object, key)).map(({ value, when }) =>
    and(
      when,
      whenValue(value, (form) => guardOf(form.kind === 'function' && form.isGetter === true)),
    ),
  );
  const isPrivate = key.startsWith('#') && object.hidden?.entries.has(key);
  const readOnly = any([locks && !isPrivate ? locks.frozen : NEVER, locks?.readOnly.get(key) ?? NEVER, ...getters]);
  const inherited = object.prototype ? refusesWrite(m, object.prototype, key, true) : NEVER;
  return or(and(own, readOnly), unless(or(inherited, locks && !isInherited ? locks.closed : NEVER), own));
}

export function refusesDelete(m: Machine, object: ObjectValue, key: string): Guard {
  const locks = m.locks.get(object);
  return locks ? and(ownPresence(object, key), or(locks.sealed, locks.fixed.get(key) ?? NEVER)) : NEVER;
}
