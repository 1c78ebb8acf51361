// Deep merging as webpack-merge does it. Merged entries keep their sites, so edits land in the right part.
import type { Origin } from '../../source/source-file.js';
import { choose, optionsOf } from '../../values/choice.js';
import { presence, read, valueOf, writesOf } from '../../values/entries.js';
import { ALWAYS, and, any, type Guard, NEVER, not, or, unless } from '../../values/guard.js';
import {
  type ArrayValue,
  type Definite,
  type Entry,
  isOpaque,
  itemOf,
  type ObjectValue,
  type Option,
  unknown,
  type Value,
} from '../../values/value.js';
import { addUnseenKeys, deepCopy } from '../builtins/objects.js';
import type { Machine } from '../machine.js';
import { itemsUnder } from '../positions.js';

export interface MergeRules {
  at?: Origin;
  /** Given two arrays or two objects under a dotted key; undefined leaves them to the usual merge. */
  customize?(a: ArrayValue | ObjectValue, b: ArrayValue | ObjectValue, key: string): Value | undefined;
}

/** Merges each of `parts` in turn into a new object. A part that is conditional adds conditional entries. */
export function mergeAll(m: Machine, parts: Entry[], rules: MergeRules): ObjectValue {
  const result = m.object(rules.at);
  for (const part of parts) {
    for (const { value, when } of optionsOf(valueOf(part), part.when))
      mergeInto(m, result, value, m.decide(when), '', rules);
  }
  return result;
}

/** What a merge makes of two values that stand under one key. */
export function mergeValues(m: Machine, older: Value, newer: Value, customize?: MergeRules['customize']): Value {
  const parts = [older, newer].map((value) => itemOf(m.object(undefined, { value })));
  return read(mergeAll(m, parts, { at: newer.origin, customize }), 'value');
}

function mergeInto(
  m: Machine,
  target: ObjectValue,
  source: Definite,
  when: Guard,
  path: string,
  rules: MergeRules,
): void {
  m.spend();
  if (when === NEVER) return;
  if (isOpaque(source)) return addUnseenKeys(target, source, when);
  if (source.kind !== 'object') return;
  (target.parts ??= []).push({ value: source, when });
  if (source.rest) addUnseenKeys(target, source.rest.value, and(when, source.rest.when));
  for (const key of source.entries.keys()) {
    for (const entry of writesOf(source, key))
      mergeEntry(m, target, { ...entry, when: and(entry.when, when) }, path ? `${path}.${key}` : key, rules);
  }
}

function mergeEntry(m: Machine, target: ObjectValue, entry: Entry, path: string, rules: MergeRules): void {
  const earlier = writesOf(target, entry.key);
  const add = (added: Entry): void => {
    target.entries.set(entry.key, [...earlier.map((old) => ({ ...old, when: unless(old.when, added.when) })), added]);
  };
  const newer = optionsOf(entry.value, entry.when);
  const isContainer = ({ value }: Option): boolean => value.kind === 'array' || value.kind === 'object';
  const older = [...earlier.flatMap((old) => optionsOf(old.value, old.when))];
  // What an unseen earlier part holds under this key is merged in too.
  const unseen = target.rest ? unless(target.rest.when, presence(target, entry.key)) : NEVER;
  if (unseen !== NEVER) older.push(...optionsOf(read(target, entry.key), unseen));
  const combines = newer.some(isContainer)
    ? older.some((old) => isContainer(old) || isOpaque(old.value))
    : older.some(isContainer) && newer.some(({ value }) => isOpaque(value));
  if (!combines) return add({ ...entry, value: deepCopy(m, entry.value) });

  const when = or(entry.when, any(earlier.map((old) => old.when)));
  const doubt = entry.doubt ?? earlier.find((old) => old.doubt)?.doubt;
  const all = [...older, ...newer];
  const containers = all.filter(isContainer);
  const kind = containers[0]?.value.kind;
  const uniform = all.every(
    ({ value }) => isOpaque(value) || (value.kind === kind && !(value.kind === 'object' && value.prototype)),
  );
  const custom =
    rules.customize &&
    pairwise(m, older, newer, (a, b) =>
      a.kind === b.kind && (a.kind === 'array' || a.kind === 'object')
        ? rules.customize?.(a, b as typeof a, path)
        : undefined,
    );
  const relative = all.map((option) => ({ ...option, when: option.when === when ? ALWAYS : option.when }));
  const value =
    custom ??
    (uniform
      ? combine(m, relative, path, rules)
      : pairwise(m, older, newer, (a, b) => combinePair(m, a, b, path, rules)));
  add({ ...entry, when, doubt, value: value ?? unknown('the merge cannot be followed', rules.at) });
}

/** One container for all branches, so that many conditional parts do not multiply. */
function combine(m: Machine, options: Option[], path: string, rules: MergeRules): Value {
  if (options.some(({ value }) => value.kind === 'array')) {
    const items = options.flatMap(({ value, when }): Entry[] =>
      value.kind === 'array'
        ? itemsUnder((deepCopy(m, value) as ArrayValue).items, when)
        : [{ key: '', value, when, spread: true }],
    );
    const parts = options.flatMap(({ value, when }) => (value.kind === 'array' ? [{ value, when }] : []));
    return { ...m.array(items, rules.at), parts };
  }
  const object = m.object(rules.at);
  for (const { value, when } of options) mergeInto(m, object, value, when, path, rules);
  return object;
}

function combinePair(m: Machine, a: Definite, b: Definite, path: string, rules: MergeRules): Value {
  const isPlain = (value: Definite): boolean => value.kind === 'array' || (value.kind === 'object' && !value.prototype);
  const joins = isPlain(a) ? a.kind === b.kind || isOpaque(b) : isOpaque(a) && isPlain(b);
  return joins
    ? combine(
        m,
        [a, b].map((value) => ({ value, when: ALWAYS })),
        path,
        rules,
      )
    : deepCopy(m, b);
}

/** The result on each branch where both sides are there, and the one side elsewhere. Undefined if `join` declines. */
function pairwise(
  m: Machine,
  older: Option[],
  newer: Option[],
  join: (a: Definite, b: Definite) => Value | undefined,
): Value | undefined {
  const options: Option<Value>[] = [];
  for (const a of older) {
    for (const b of newer) {
      const when = and(a.when, b.when);
      if (m.decide(when) === NEVER) continue;
      let value: Value | undefined;
      m.only(when, () => void (value = join(a.value, b.value)));
      if (!value) return undefined;
      options.push({ value, when });
    }
  }
  const alone = (side: Option[], other: Option[]): Option<Value>[] =>
    side.map(({ value, when }) => ({
      value: deepCopy(m, value),
      when: and(when, not(any(other.map((option) => option.when)))),
    }));
  return choose([...options, ...alone(older, newer), ...alone(newer, older)]);
}
