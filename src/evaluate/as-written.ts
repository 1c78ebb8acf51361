// A migration goes by what is written, whatever a package may do to a value that it is given.
import { asWritten, type Guard, NEVER } from '../values/guard.js';
import type { Entry, Value } from '../values/value.js';

const isSupposed = (part: { when: Guard } | undefined): boolean => part !== undefined && asWritten(part.when) === NEVER;

const isSupposedItem = (item: Entry): boolean => item.spread === true && item.doubt !== undefined && isSupposed(item);

/** Takes out of everything below `roots` the keys, items and values that stand for changes made out of sight. */
export function dropSupposedChanges(roots: Value[]): void {
  const pending = new Set(roots);
  const follow = ({ value }: { value: Value }): void => {
    if (value.kind === 'object' || value.kind === 'array' || value.kind === 'choice') pending.add(value);
  };
  const settle = (entry: Entry): void => {
    if (!entry.spread && isSupposed(entry.doubt)) entry.doubt = undefined;
    follow(entry);
  };
  for (const value of pending) {
    if (value.kind === 'choice') value.options.forEach(follow);
    if (value.kind === 'object') {
      if (isSupposed(value.rest)) value.rest = undefined;
      for (const entries of value.entries.values()) entries.forEach(settle);
    } else if (value.kind === 'array') {
      if (value.items.some(isSupposedItem)) value.items = value.items.filter((item) => !isSupposedItem(item));
      value.items.forEach(settle);
    }
  }
}
