// Deep merging into the first argument, with array items paired by position, as lodash and extend do it.
import { narrow, truthiness } from '../../values/choice.js';
import { presence, put, read, relativeTo, writesOf } from '../../values/entries.js';
import { ALWAYS, and, NEVER, not, overlaps } from '../../values/guard.js';
import {
  type ArrayValue,
  type Definite,
  type Entry,
  isOpaque,
  type ObjectValue,
  primitive,
  type Value,
} from '../../values/value.js';
import { lose, spliceAt } from '../builtins/array-changes.js';
import { addUnseenKeys, deepCopy } from '../builtins/keys.js';
import { escape } from '../escape.js';
import type { Machine } from '../machine.js';
import { itemAt, placementOf } from '../positions.js';

export interface Pairing {
  /** Fills in only what is undefined. */
  keepsOlder?: boolean;
  isShallow?: boolean;
  /** Does not even create a key for `undefined`. */
  skipsUndefined?: boolean;
}

const UNSEEN = 'it is merged with something that cannot be read';

export function mergeByIndex(m: Machine, targets: Value, sources: Value, pairing: Pairing = {}): void {
  m.each(targets, (target) =>
    m.each(sources, (source) => {
      m.spend();
      if (source === target || source.kind === 'primitive') return;
      if (isOpaque(source) && !overlaps(m.when, truthiness(source))) return;
      if ((target.kind === 'object' || target.kind === 'array') && m.locks.has(target))
        return escape(m, [target, source], 'it is merged into an object that is frozen or sealed', source.origin);
      if (target.kind === 'object' && (source.kind === 'object' || isOpaque(source)))
        return mergeKeys(m, target, source, pairing);
      if (target.kind === 'array' && source.kind === 'array') return mergeItems(m, target, source, pairing);
      escape(m, [target, source], UNSEEN, source.origin);
    }),
  );
}

function mergeKeys(m: Machine, target: ObjectValue, source: Definite, pairing: Pairing): void {
  const rest = source.kind === 'object' ? source.rest : isOpaque(source) ? { value: source, when: m.when } : undefined;
  if (rest) addUnseenKeys(target, rest.value, relativeTo(target, and(m.when, rest.when)));
  if (source.kind !== 'object') return;
  (target.parts ??= []).push({ value: source, when: relativeTo(target, m.when) });
  target.isUnordered ||= source.isUnordered;
  for (const entry of writesOf(source)) {
    // An entry that was overwritten still stands in the source.
    if (entry.when === NEVER) put(target, entry);
    m.only(m.decide(entry.when), () =>
      mergeOne(m, narrow(read(target, entry.key), m.when), entry, pairing, (value, isUndefined) => {
        const when = isUndefined ? and(m.when, not(presence(target, entry.key))) : m.when;
        put(target, { ...entry, value, when });
      }),
    );
  }
}

function mergeItems(m: Machine, target: ArrayValue, source: ArrayValue, pairing: Pairing): void {
  if ([target, source].some(({ items }) => items.some((item) => item.spread))) {
    return void lose(m, target, (deepCopy(m, source) as ArrayValue).items, { at: source.origin });
  }
  const { counts } = placementOf(m, source.items);
  source.items.forEach((item, at) => {
    for (const [index, when] of counts[at] ?? []) {
      m.only(m.decide(and(when, item.when)), () => {
        const older = itemAt(m, target.items, index);
        mergeOne(m, older, item, pairing, (value, isUndefined) => {
          const added = { ...item, value: isUndefined ? narrow(older, m.when) : value, when: ALWAYS };
          spliceAt(m, target, primitive(index), primitive(1), [added], { at: item.site });
        });
      });
    }
  });
}

function mergeOne(
  m: Machine,
  olders: Value,
  entry: Entry,
  pairing: Pairing,
  store: (value: Value, isUndefined?: boolean) => void,
): void {
  const isDeep = (value: Definite): boolean =>
    !pairing.isShallow && (value.kind === 'array' || (value.kind === 'object' && !value.prototype && !value.model));
  const isUndefined = (value: Definite): boolean => value.kind === 'primitive' && value.value === undefined;
  m.each(entry.value, (newer) =>
    m.each(olders, (older) => {
      if (isUndefined(newer)) return pairing.skipsUndefined ? undefined : store(newer, true);
      const meets = isDeep(newer) ? older.kind === newer.kind : isDeep(older) && isOpaque(newer);
      if (meets) return mergeByIndex(m, older, newer, pairing);
      const value = isDeep(newer) ? deepCopy(m, newer) : newer;
      // The result is then a blend of the two, or either of them.
      const blends = isDeep(newer) && older.kind !== 'primitive' && older.kind !== 'function';
      const isUnsure = blends || (pairing.keepsOlder ? isOpaque(older) : isOpaque(newer) && !isUndefined(older));
      if (isUnsure) escape(m, [older, value], UNSEEN, newer.origin);
      if (!pairing.keepsOlder || isUndefined(older)) store(value);
    }),
  );
}
