// The loaders of two rules that `smart` folds into one.
import type { Origin } from '../../../source/source-file.js';
import { truthiness } from '../../../values/choice.js';
import { entriesOf, erase, put, read, stringOf } from '../../../values/entries.js';
import { ALWAYS, type Guard, NEVER, not, or } from '../../../values/guard.js';
import { type Definite, type Entry, isOpaque, type ObjectValue, type Value } from '../../../values/value.js';
import { flatten } from '../../builtins/array-kit.js';
import type { Machine } from '../../machine.js';
import { mergeByIndex } from '../merge-by-index.js';
import type { Comparer } from './compare.js';

/** A use item as an object, however it is written. */
interface Loader {
  item: Entry;
  object: ObjectValue;
  name: string;
}

export function uniteLoaders(
  comparer: Comparer,
  older: ObjectValue,
  newer: ObjectValue,
  strategyFor: (key: string) => unknown,
  at?: Origin,
): void {
  const { m } = comparer;
  eachFirstSet(m, older, ['loader', 'use', 'loaders'], (own) =>
    eachFirstSet(m, newer, ['use', 'loaders'], (added) => {
      const key = own.key === 'use' || added.key === 'use' || sets(older, 'use') === ALWAYS ? 'use' : 'loaders';
      const ownItems = own.key === 'loader' ? [liftLoader(m, older, own)] : itemsIn(m, own);
      const strategy = strategyFor(key);
      if (strategy === 'replace') return put(older, { ...added, key, when: m.when });
      const value = eachSettled(comparer, ownItems, [], (a) =>
        eachSettled(comparer, itemsIn(m, added), [], (b) => {
          const list =
            strategy === 'prepend' ? [...b.filter((each) => !absorbs(m, a, each)), ...a] : interleave(m, a, b);
          return m.array(
            list.map((loader) => shortest(m, loader)),
            at,
          );
        }),
      );
      put(older, { ...(own.key === key ? own : added), key, value, when: m.when });
    }),
  );
}

const sets = (object: ObjectValue, key: string): Guard => truthiness(read(object, key));

const itemsIn = (m: Machine, { value }: Entry): Entry[] => flatten(m, [{ key: '', value, when: ALWAYS }], 1);

/** Runs for the first of `keys` that has a value, on each branch. */
function eachFirstSet(m: Machine, object: ObjectValue, keys: string[], run: (entry: Entry) => void): void {
  const [key, ...others] = keys;
  if (key === undefined) return;
  const isSet = m.decide(sets(object, key));
  const entries = entriesOf(object, key);
  m.only(not(isSet), () => eachFirstSet(m, object, others, run));
  m.only(isSet, () => entries.forEach((entry) => m.only(m.decide(entry.when), () => run(entry))));
}

/** Moves a rule's own `loader` and options into a use item. */
function liftLoader(m: Machine, rule: ObjectValue, loader: Entry): Entry {
  const object = m.object(loader.site);
  const move = (entry: Entry): void => {
    put(object, { ...entry, when: m.when });
    erase(rule, entry.key, m.when);
  };
  move(loader);
  eachFirstSet(m, rule, ['options', 'query'], move);
  return { key: '', value: object, when: ALWAYS };
}

/** Runs for each list that conditional items can make. */
function eachSettled(comparer: Comparer, items: Entry[], done: Loader[], run: (list: Loader[]) => Value): Value {
  const { m } = comparer;
  const [item, ...rest] = items;
  m.spend(16);
  if (!item) return run(done);
  const present = m.decide(item.when);
  const withItem = (value: Definite): Value => {
    const object = value.kind === 'object' ? value : m.object(value.origin, { loader: value });
    return m.each(read(object, 'loader'), (loader) => {
      const name = nameOf(loader);
      if (name === undefined || item.spread) comparer.giveUp();
      return eachSettled(comparer, rest, [...done, { item, object, name: name ?? `?${done.length}` }], run);
    });
  };
  const arms = [true, false].map((value) => ({ value, when: value ? present : not(present) }));
  return m.fork(arms, (isThere) => (isThere ? m.each(item.value, withItem) : eachSettled(comparer, rest, done, run)));
}

function nameOf(loader: Definite): string | undefined {
  if (isOpaque(loader))
    return loader.kind === 'external' && loader.path.at(-1) === 'loader' ? `?${loader.package}` : undefined;
  return stringOf(loader)?.split('?')[0];
}

function absorbs(m: Machine, older: Loader[], newer: Loader): boolean {
  const twin = older.find(({ name }) => name === newer.name);
  if (twin) mergeByIndex(m, twin.object, newer.object);
  return twin !== undefined;
}

/** Works from the last loader. Both orders are kept, and the newer one wins where they conflict. */
function interleave(m: Machine, older: Loader[], newer: Loader[]): Loader[] {
  const result: Loader[] = [];
  // webpack-merge takes a limit of 0 for no limit.
  const lastIn = (list: Loader[], { name }: Loader, limit = 0): number =>
    list.findLastIndex((each, at) => each.name === name && (limit === 0 || at <= limit));
  const addOnce = (loader: Loader): void => void (lastIn(result, loader) < 0 && result.unshift(loader));
  const left = [...older];
  for (const [at, loader] of [...newer.entries()].reverse()) {
    const twinAt = lastIn(older, loader, left.length - 1);
    if (twinAt < 0) {
      addOnce(loader);
      continue;
    }
    result.unshift(...left.splice(twinAt + 1).filter((skipped) => lastIn(newer, skipped, at) < 0));
    const twin = left.splice(-1);
    absorbs(m, twin, loader);
    result.unshift(...twin);
  }
  left.reverse().forEach(addOnce);
  return result;
}

/** An item without options becomes its bare loader. */
function shortest(m: Machine, { item, object }: Loader): Entry {
  const hasOptions = m.decide(or(sets(object, 'options'), sets(object, 'query')));
  const value = hasOptions === NEVER ? m.member(object, 'loader') : object;
  return { ...item, value, when: ALWAYS };
}
