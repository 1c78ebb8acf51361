// Set and Map, each as a list of conditional entries.
import { booleanOf, choose, either } from '../../values/choice.js';
import { relativeTo, valueOf } from '../../values/entries.js';
import { and, any, type Guard, NEVER, newFact, not, unless } from '../../values/guard.js';
import { type Entry, itemOf, UNDEFINED, unknown, type Value } from '../../values/value.js';
import { callMethod } from './array-kit.js';
import { type Builtin, lookUp, native } from '../native.js';
import { strictlyEqual } from '../operators.js';
import { itemsOf, itemsUnder, lengthOf } from '../positions.js';

type Pair = Entry & { id: Value };

export const collection =
  (name: 'Set' | 'Map'): Builtin =>
  (m, [initial], { at }) => {
    const self = m.object(at);
    let pairs: Pair[] = [];
    const holds = (pair: Pair, id: Value): Guard =>
      and(pair.when, pair.spread ? newFact('branch', 'an unseen item is the same') : strictlyEqual(pair.id, id));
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
      if (unless(when, present) !== NEVER) pairs.push({ ...entry, id, when: unless(when, present) });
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
        pairs = pairs.flatMap(
          (pair) =>
            itemsUnder(
              [pair],
              pair.spread ? not(NEVER) : not(and(relativeTo(self, m.when), holds(pair, id))),
            ) as Pair[],
        );
        return had;
      },
      clear: () => ((pairs = itemsUnder(pairs, not(relativeTo(self, m.when))) as Pair[]), UNDEFINED),
      keys: () => m.array(list((pair) => pair.id)),
      values: () => m.array(list((pair) => pair.value)),
      entries: () => m.array(list(both)),
      forEach(callback) {
        const each = native(m, (_, [pair = UNDEFINED]) =>
          m.call(callback, [m.member(pair, '1'), m.member(pair, '0'), self]),
        );
        callMethod(m, m.array(list(both)), 'forEach', [each]);
        return UNDEFINED;
      },
    };
    self.model = {
      name,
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
