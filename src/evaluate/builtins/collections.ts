// Set and Map, each as a list of conditional entries.
import { booleanOf, choose, either } from '../../values/choice.js';
import { relativeTo, valueOf } from '../../values/entries.js';
import { and, any, type Guard, NEVER, newFact, not, unless } from '../../values/guard.js';
import { type Entry, itemOf, UNDEFINED, unknown, type Value } from '../../values/value.js';
import { isRepeatedFor } from '../escape.js';
import { sameOrNaN } from '../operators.js';
import { callMethod, iteratorOver } from './array-kit.js';
import { type Builtin, lookUp, native } from '../native.js';
import { itemsOf, itemsUnder, lengthOf } from '../positions.js';

type Pair = Entry & { id: Value };

export const CHANGED_IN_LOOP = 'a list is changed while a loop runs over it';

export const collection =
  (name: 'Set' | 'Map'): Builtin =>
  (m, [initial], { at }) => {
    const self = m.object(at);
    let pairs: Pair[] = [];
    let changes = 0;
    const noteChange = (): void => {
      changes += 1;
      if (isRepeatedFor(m, self)) m.repeatedChanges += 1;
    };
    const version = (): number => changes;
    const holds = (pair: Pair, id: Value): Guard =>
      and(pair.when, pair.spread ? newFact('branch', 'an unseen item is the same') : sameOrNaN(pair.id, id));
    const contains = (id: Value): Guard => any(pairs.map((pair) => holds(pair, id)));
    const add = (id: Value, entry: Entry): Value => {
      m.spend(pairs.length);
      const when = and(relativeTo(self, m.when), entry.when);
      const present = any(pairs.map((pair) => (pair.spread ? NEVER : holds(pair, id))));
      if (name === 'Map') {
        pairs = pairs.map((pair) => {
          const same = pair.spread ? NEVER : and(when, holds(pair, id));
          return {
            ...pair,
            value: choose([
              { value: entry.value, when: same },
              { value: pair.value, when: not(same) },
            ]),
          };
        });
      }
      if (unless(when, present) === NEVER) return self;
      pairs.push({ ...entry, id, when: unless(when, present) });
      noteChange();
      return self;
    };
    const list = (pick: (pair: Pair) => Value): Entry[] =>
      pairs.map((pair) => (pair.spread ? pair : { ...pair, value: pick(pair) }));
    const both = (pair: Pair): Value => m.array([itemOf(pair.id), itemOf(pair.value)]);
    const methods: Record<string, (id: Value, value: Value) => Value> = {
      add: (id) => add(id, itemOf(id)),
      set: (id, value) => add(id, itemOf(value)),
      has: (id) => booleanOf(contains(id)),
      get: (id) =>
        either(
          any(pairs.map((pair) => (pair.spread ? pair.when : NEVER))),
          unknown('the map cannot be seen whole', at),
          pairs.reduce<Value>(
            (found, pair) => (pair.spread ? found : either(holds(pair, id), pair.value, found)),
            UNDEFINED,
          ),
        ),
      delete(id) {
        const had = booleanOf(contains(id));
        noteChange();
        pairs = pairs.flatMap(
          (pair) =>
            itemsUnder(
              [pair],
              pair.spread ? not(NEVER) : not(and(relativeTo(self, m.when), holds(pair, id))),
            ) as Pair[],
        );
        return had;
      },
      clear: () => (noteChange(), (pairs = itemsUnder(pairs, not(relativeTo(self, m.when))) as Pair[]), UNDEFINED),
      keys: () =>
        iteratorOver(
          m,
          list((pair) => pair.id),
          version,
        ),
      values: () =>
        iteratorOver(
          m,
          list((pair) => pair.value),
          version,
        ),
      entries: () => iteratorOver(m, list(both), version),
      forEach(callback) {
        const each = native(m, (_, [pair = UNDEFINED]) =>
          m.call(callback, [m.member(pair, '1'), m.member(pair, '0'), self]),
        );
        const before = changes;
        callMethod(m, m.array(list(both)), 'forEach', [each]);
        if (changes !== before) m.unsure ??= CHANGED_IN_LOOP;
        return UNDEFINED;
      },
    };
    self.model = {
      name,
      version,
      lose(doubt) {
        const held = pairs.flatMap((pair) => [pair.id, pair.value]);
        if (!pairs.some((pair) => pair.doubt && pair.spread))
          pairs = [
            ...(itemsUnder(pairs, not(doubt.when)) as Pair[]),
            { key: '', id: doubt.value, ...doubt, doubt, spread: true },
          ];
        return held;
      },
      items: () => list(name === 'Set' ? (pair) => pair.value : both),
      member(key) {
        const method = lookUp(methods, key);
        if (method) return native(m, (_, [first = UNDEFINED, second = UNDEFINED]) => method(first, second));
        return key === 'size' ? lengthOf(m, pairs) : unknown(`${name}.${key} is not modelled`);
      },
    };
    for (const item of initial ? itemsOf(m, initial) : []) {
      if (item.spread) pairs.push({ ...item, id: item.value });
      else if (name === 'Set') add(valueOf(item), item);
      else add(m.member(valueOf(item), '0'), itemOf(m.member(valueOf(item), '1'), item.when));
    }
    return self;
  };
