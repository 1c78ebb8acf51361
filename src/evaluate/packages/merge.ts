// Deep merging that joins arrays. Merged entries keep their sites, so edits land in the right part.
import type { Origin } from '../../source/source-file.js';
import { choose, optionsOf, truthiness } from '../../values/choice.js';
import { noteOrder, presence, read, valueOf, writesOf } from '../../values/entries.js';
import { ALWAYS, and, any, type Guard, NEVER, not, or, overlaps, unless } from '../../values/guard.js';
import {
  type ArrayValue,
  type Definite,
  type Entry,
  isOpaque,
  itemOf,
  type ObjectValue,
  type Option,
  UNDEFINED,
  type Value,
} from '../../values/value.js';
import { addUnseenKeys, deepCopy } from '../builtins/keys.js';
import type { Machine } from '../machine.js';
import { strictlyEqual } from '../operators.js';
import { joinLists } from '../positions.js';

export interface MergeRules {
  at?: Origin;
  /**
   * The webpack-merge major, which decides what the result shares with its parts, and makes `undefined`
   * leave a value alone. Without it all is copied, as deepmerge does.
   */
  major?: 4 | 5;
  /** Given two arrays or two objects under a dotted key. A falsy answer leaves them to the usual merge. */
  customize?(a: ArrayValue | ObjectValue, b: ArrayValue | ObjectValue, key: string): Value | undefined;
}

interface Step extends MergeRules {
  path: string;
}

/** One of the values that meet under a key. */
type Side = Option & { isOlder: boolean };

/** Merges each of `parts` in turn into a new object. A part that is conditional adds conditional entries. */
export function mergeAll(m: Machine, parts: Entry[], rules: MergeRules): ObjectValue {
  const sides = parts.flatMap((part, at) =>
    optionsOf(valueOf(part), part.when).map(({ value, when }) => ({ value, when: m.decide(when), isOlder: at === 0 })),
  );
  return combineObjects(m, sides, { ...rules, path: '' });
}

/** What a merge makes of two values that stand under one key. */
export function mergeValues(m: Machine, older: Value, newer: Value, customize?: MergeRules['customize']): Value {
  const parts = [older, newer].map((value) => itemOf(m.object(undefined, { value })));
  return read(mergeAll(m, parts, { at: newer.origin, customize }), 'value');
}

function combineObjects(m: Machine, sides: Side[], step: Step): ObjectValue {
  const target = m.object(step.at);
  for (const { value: source, when, isOlder } of sides) {
    m.spend();
    if (isOpaque(source) && overlaps(when, truthiness(source))) addUnseenKeys(target, source, when);
    if (source.kind !== 'object' || when === NEVER) continue;
    (target.parts ??= []).push({ value: source, when });
    target.isUnordered ||= source.isUnordered;
    if (source.rest) addUnseenKeys(target, source.rest.value, and(when, source.rest.when));
    for (const entry of writesOf(source)) {
      const path = step.path ? `${step.path}.${entry.key}` : entry.key;
      mergeEntry(m, target, { ...entry, when: and(entry.when, when) }, isOlder, { ...step, path });
    }
  }
  return target;
}

/** What stands in the result for a value that meets no other. */
function carryOver(m: Machine, value: Value, isOlder: boolean, { major }: Step): Value {
  if (major === 5 && isOlder) return value;
  if (value.kind === 'choice')
    return choose(
      value.options.map((each) => ({ ...each, value: carryOver(m, each.value, isOlder, { major, path: '' }) })),
    );
  return major && value.kind === 'array' ? { ...value, born: m.when } : deepCopy(m, value);
}

const isContainer = (value: Definite): value is ArrayValue | ObjectValue =>
  value.kind === 'array' || (value.kind === 'object' && !value.prototype && !value.model);

const isInstance = (value: Definite): boolean => value.kind === 'external' && value.call?.isNew === true;

function joins(a: Definite, b: Definite): boolean {
  if (isInstance(a) || isInstance(b)) return false;
  return isContainer(a) ? (isContainer(b) && a.kind === b.kind) || isOpaque(b) : isOpaque(a) && isContainer(b);
}

const FEW_WRITES = 16;

function mergeEntry(m: Machine, target: ObjectValue, written: Entry, isOlder: boolean, step: Step): void {
  const earlier = writesOf(target, written.key);
  m.spend(earlier.length >> 3);
  // An overridden write comes along with each branch's copy of its part. Once is enough.
  if (written.when === NEVER && earlier.length > FEW_WRITES && earlier.some(({ site }) => site === written.site))
    return;
  if (written.when === NEVER)
    return void target.entries.set(written.key, [
      ...earlier,
      { ...written, value: carryOver(m, written.value, isOlder, step) },
    ]);
  const present = presence(target, written.key);
  // What an unseen earlier part holds under this key is merged in too.
  const unseen = unless(target.rest?.when ?? NEVER, present);
  const isBlank = step.major && !isOpaque(written.value) ? blankness(written.value) : NEVER;
  const entry = { ...written, when: unless(written.when, and(isBlank, or(present, unseen))) };
  const add = (added: Entry): void => {
    noteOrder(target, entry.key, added.when);
    target.entries.set(entry.key, [...earlier.map((old) => ({ ...old, when: unless(old.when, added.when) })), added]);
  };
  const older = [
    ...earlier.flatMap((old) => optionsOf(old.value, old.when)),
    ...optionsOf(read(target, entry.key), unseen),
  ].map((option) => ({ ...option, isOlder: true }));
  const newer = optionsOf(entry.value, entry.when).map((option) => ({ ...option, isOlder }));
  const pairs = older.flatMap((a) =>
    newer.filter((b) => m.decide(and(a.when, b.when)) !== NEVER).map((b) => ({ a, b })),
  );
  if (!pairs.some(({ a, b }) => joins(a.value, b.value)))
    return add({ ...entry, value: carryOver(m, entry.value, isOlder, step) });

  const when = or(entry.when, present);
  const customs = pairs.map(({ a, b }) => {
    if (!step.customize || !isContainer(a.value) || !isContainer(b.value) || !joins(a.value, b.value)) return UNDEFINED;
    const [first, second] = [a.value, b.value];
    return m.only(and(a.when, b.when), () => step.customize?.(first, second, step.path));
  });
  const all = [...older, ...newer];
  const kind = all.find(({ value }) => isContainer(value))?.value.kind;
  const isUniform =
    customs.every((custom) => truthiness(custom) === NEVER) &&
    all.every(({ value }) => (isOpaque(value) && !isInstance(value)) || (isContainer(value) && value.kind === kind));
  const alone = (sides: Side[], others: Side[]): Option<Value>[] =>
    sides.map((side) => ({
      value: others === newer ? side.value : carryOver(m, side.value, isOlder, step),
      when: and(side.when, not(any(others.map((other) => other.when)))),
    }));
  const joined = ({ a, b }: (typeof pairs)[number], at: number): Option<Value> => {
    const usual = (): Value =>
      joins(a.value, b.value)
        ? combine(
            m,
            [a, b].map((side) => ({ ...side, when: ALWAYS })),
            step,
          )
        : carryOver(m, b.value, isOlder, step);
    const both = and(a.when, b.when);
    const pick = (custom: Definite): Value => (truthiness(custom) === NEVER ? usual() : custom);
    return { value: m.only(both, () => m.each(customs[at] ?? UNDEFINED, pick)), when: both };
  };
  // One container serves all branches where it can, so that many conditional parts do not multiply.
  const value = isUniform
    ? combine(
        m,
        all.map((side) => (side.when === when ? { ...side, when: ALWAYS } : side)),
        step,
      )
    : choose([...pairs.map(joined), ...alone(older, newer), ...alone(newer, older)]);
  add({ ...entry, when, value, doubt: entry.doubt ?? earlier.find((old) => old.doubt)?.doubt });
}

const blankness = (value: Value): Guard =>
  any(
    optionsOf(value).map((option) =>
      isOpaque(option.value) ? NEVER : and(option.when, strictlyEqual(option.value, UNDEFINED)),
    ),
  );

function combine(m: Machine, sides: Side[], step: Step): Value {
  if (!sides.some(({ value }) => value.kind === 'array')) return combineObjects(m, sides, step);
  const itemsIn = (value: Definite): Entry[] =>
    value.kind === 'array'
      ? (step.major ? value : (deepCopy(m, value) as ArrayValue)).items
      : [{ ...itemOf(value), spread: true }];
  const items = joinLists(sides.map(({ value, when }) => ({ value: itemsIn(value), when })));
  const parts = sides.flatMap(({ value, when }) => (value.kind === 'array' ? [{ value, when }] : []));
  return { ...m.array(items, step.at), parts };
}

/** The items of both, in this order. */
export function concatArrays(m: Machine, first: ArrayValue, second: ArrayValue, at?: Origin): ArrayValue {
  const parts = [first, second].map((value) => ({ value, when: ALWAYS }));
  return { ...m.array([...first.items, ...second.items], at), parts };
}
