// What a hook has done to Next's config, found by holding its result against what it was given.
import {
  and,
  any,
  asWritten,
  type Definite,
  entriesOf,
  type Entry,
  type Guard,
  type HookRun,
  implies,
  itemOf,
  NEVER,
  presentOptions,
  type Value,
  writtenOptions,
} from '#kit';

/** One value that the hook has put somewhere. */
export interface Change {
  /** The keys that lead to it, or to the list that holds it. */
  path: string[];
  entry: Entry;
  value: Definite;
  when: Guard;
  /** `item`: it was added to one of Next's lists. `unseen`: it stands for keys or items that cannot be seen. */
  kind: 'set' | 'item' | 'unseen' | 'removed';
}

/** Here an item's place matters, so Next's own items are listed too. */
const ORDERED = 'resolve.extensions';

export function changesOf({ result, given, before, entry: hook }: HookRun): Change[] {
  const changes: Change[] = [];
  const add = (change: Change): void => {
    // After `list = [...list, item]` on one branch, both lists hold the items that came before.
    const twin = changes.find(
      ({ entry, value, path, kind }) =>
        value === change.value &&
        entry.site === change.entry.site &&
        kind === change.kind &&
        path.join() === change.path.join(),
    );
    if (twin) twin.when = any([twin.when, change.when]);
    else if (change.when !== NEVER) changes.push(change);
  };

  function visit(entry: Entry, original: Value | undefined, path: string[], within: Guard): void {
    for (const { value, when } of writtenOptions(entry.value, and(within, asWritten(entry.when)))) {
      const old = original?.kind === 'object' || original?.kind === 'array' ? (before.get(original) ?? []) : undefined;
      if (old && value.kind === 'object' && original?.kind === 'object') {
        const { rest } = value;
        if (rest) add({ path, entry, value: rest.value, when: and(when, asWritten(rest.when)), kind: 'unseen' });
        for (const inner of entriesOf(value))
          visit(inner, old.find(({ key }) => key === inner.key)?.value, [...path, inner.key], when);
        const isLost = (key: string): boolean =>
          !implies(when, any(entriesOf(value, key).map((each) => asWritten(each.when))));
        for (const { key } of old) if (isLost(key)) add({ path: [...path, key], entry, value, when, kind: 'removed' });
      } else if (old && value.kind === 'array' && original?.kind === 'array' && path.join('.') !== ORDERED) {
        for (const item of value.items) {
          if (old.some((each) => each.value === item.value)) continue;
          for (const form of presentOptions(item.value, and(when, asWritten(item.when)))) {
            const isNexts = old.some((each) => each.value === form.value);
            if (!isNexts && (form.value.kind !== 'primitive' || form.value.value))
              add({
                ...form,
                path,
                entry: item.site ? item : { ...item, site: entry.site },
                kind: item.spread ? 'unseen' : 'item',
              });
          }
        }
        for (const { value: lost } of old) {
          const kept = value.items
            .flatMap((item) => writtenOptions(item.value, item.when))
            .filter((form) => form.value === lost);
          if (lost.kind !== 'choice' && !implies(when, any(kept.map((form) => form.when))))
            add({ path, entry, value: lost, when, kind: 'removed' });
        }
      } else if (
        path.join('.') === ORDERED ||
        !original ||
        !writtenOptions(original).some((form) => form.value === value)
      ) {
        add({ path, entry, value, when, kind: 'set' });
      }
    }
  }

  visit({ ...itemOf(result), site: hook.site }, given, [], asWritten(hook.when));
  return changes;
}

/** The entries that the hook has written into a value of Next's, however deep. A loss counts as the entry that was lost. */
export function writesInto(before: HookRun['before'], value: Value): Entry[] {
  if (value.kind !== 'object' && value.kind !== 'array') return [];
  const old = before.get(value) ?? [];
  const now = value.kind === 'object' ? entriesOf(value) : value.items.filter(({ when }) => asWritten(when) !== NEVER);
  const isKept = (entry: Entry, among: Entry[]): boolean => among.some((each) => each.value === entry.value);
  const added = now.filter((entry) => !isKept(entry, old));
  const lost = old.filter(
    (entry) =>
      !now.some((each) => each.value === entry.value && !asWritten(each.when).test) &&
      !added.some(({ key }) => key === entry.key),
  );
  return [...added, ...lost, ...old.flatMap((entry) => writesInto(before, entry.value))];
}
