// `if (a) list = list.concat(x)` doubles the forms of a value each time. Forms that were made from one another
// are joined into one container with conditional entries, which is what `list.push(x)` would have given.
import { choose, optionsOf } from '../values/choice.js';
import { relativeTo, writesOf } from '../values/entries.js';
import { ALWAYS, and, any, type Guard, NEVER, or, overlaps } from '../values/guard.js';
import { standIn, standsIn } from '../values/twins.js';
import {
  type ArrayValue,
  type Doubt,
  type Entry,
  newArray,
  newObject,
  type ObjectValue,
  type Option,
  reasonOf,
  unknown,
  type Value,
} from '../values/value.js';
import { LIMITS } from './limits.js';
import type { Machine } from './machine.js';

type Container = ObjectValue | ArrayValue;
type Forms<T = Container> = Option<T>[];

const MAX_DEPTH = 32;

/** The value, with its containers joined if there are more than a few. In the end any number is joined, since a migration adds to each config. */
export function withFormsJoined(m: Machine, value: Value, isFinal = false): Value {
  if (value.kind !== 'choice') return value;
  const { length } = value.options;
  const forms = length > LIMITS.separateForms || isFinal ? joinable(m, value.options) : undefined;
  if (!forms) return value;
  const hasJoined = isFinal && forms.some((form) => standsIn(form.value)) && areVersions(forms);
  return length > LIMITS.forms || hasJoined || buildUp(forms) ? join(m, forms, 0) : value;
}

/** The same for `config.plugins = config.plugins.concat(x)`, where each assignment adds an entry. */
export function joinKey(m: Machine, object: ObjectValue, key: string): void {
  const entries = writesOf(object, key);
  const last = entries.at(-1);
  if (!last || (entries.length === 1 && last.value.kind !== 'choice')) return;
  const options = entries.flatMap(({ value, when }) => optionsOf(value, when));
  const forms = options.length > LIMITS.separateForms ? joinable(m, options) : undefined;
  if (forms && buildUp(forms)) object.entries.set(key, asOneEntry(object, entries, join(m, forms, 0)));
}

function joinable(m: Machine, options: Option[]): Forms | undefined {
  const isPlain = (option: Option): option is Option<Container> => {
    const { value } = option;
    if (value.kind !== options[0]?.value.kind || (value.kind !== 'array' && value.kind !== 'object')) return false;
    if (value.chain || value.supplied || m.locks.has(value)) return false;
    if (value.kind === 'array') return !value.like && !value.properties;
    return !value.model && !value.prototype && !value.hidden && !value.isBare && !value.rest?.isInput;
  };
  return options.every(isPlain) ? options : undefined;
}

const entriesIn = (value: Container): Entry[] => (value.kind === 'array' ? value.items : writesOf(value));
const markOf = (entry: Entry): unknown => entry.site ?? entry.value;

/** All that a container was made from, by way of merges, `concat` and spreads. */
function sourcesOf(container: Container): Container[] {
  const found = new Set([container]);
  for (const { parts = [], spreads = [] } of found)
    for (const { value } of [...parts, ...spreads.flatMap((spread) => optionsOf(spread))])
      if (value.kind === 'object' || value.kind === 'array') found.add(value);
  return [...found].slice(1);
}

/** Whether versions are made from versions, which is what multiplies them. Those of a `switch` stay apart. */
function buildUp(forms: Forms): boolean {
  const base = baseOf(forms);
  const later = new Set(forms.map(({ value }) => value).filter((value) => value !== base));
  return base !== undefined && [...later].some((form) => sourcesOf(form).some((source) => later.has(source)));
}

/** The one of them, the last or the first, that each of the others adds to or takes from. */
function baseOf(forms: Forms): Container | undefined {
  const marks = forms.map(({ value }) => new Set(entriesIn(value).map((entry) => entry.site?.node ?? entry.value)));
  const holds = (a: Set<unknown>, b: Set<unknown>): boolean => [...b].every((mark) => a.has(mark));
  const isBase = (at: number): boolean =>
    forms.every(({ value }, index) => {
      const [own, base] = [marks[index], marks[at]] as [Set<unknown>, Set<unknown>];
      const isCopy = (each: Container): boolean => each.origin?.node === forms[at]?.value.origin?.node;
      // An empty one leaves no entries by which to know it.
      if (base.size === 0 || own.size === 0) return isCopy(value) || sourcesOf(value).some(isCopy);
      return holds(own, base) || holds(base, own);
    });
  const [at] = [forms.length - 1, 0].filter(isBase).sort((a, b) => (marks[a]?.size ?? 0) - (marks[b]?.size ?? 0));
  return at === undefined ? undefined : forms[at]?.value;
}

const areVersions = (forms: Forms): boolean => baseOf(forms) !== undefined;

function join(m: Machine, given: Forms, depth: number): Container {
  // The fullest goes first, so that the others find their entries in place.
  const forms = given.toSorted((a, b) => entriesIn(b.value).length - entriesIn(a.value).length);
  const { kind, origin, via } = (forms[0] as Option<Container>).value;
  const born = any(forms.map(({ when }) => when));
  // A literal that is there on some branches only must not be taken for the place where all of them are written.
  const shared =
    /^(Object|Array)Expression$/.test(origin?.node.type ?? '') && !isOneLiteral(forms) ? undefined : origin;
  const joined = kind === 'array' ? newArray([], shared, born) : newObject(shared, born);
  joined.via = via;
  m.steps += forms.length;
  if (joined.kind === 'array') joinItems(m, joined, forms as Forms<ArrayValue>, depth);
  else joinKeys(m, joined, forms as Forms<ObjectValue>, depth);
  if (!isOneLiteral(forms) || forms.some(({ value }) => value.parts))
    (joined as { parts?: Forms }).parts = literalsIn(joined, forms, baseOf(given));
  standIn(
    joined,
    forms.map(({ value }) => value),
  );
  return joined;
}

const isOneLiteral = (forms: Forms): boolean => new Set(forms.map(({ value }) => value.origin?.node)).size === 1;

/** What went into the forms, each once, oldest first. Whatever is added to their base reaches them all. */
function literalsIn(joined: Container, forms: Forms, base: Container | undefined): Forms {
  const found = new Map<unknown, Option<Container>>();
  const visit = (value: Container, when: Guard, depth: number): void => {
    if (depth > 0 && value === base) return;
    const parts: Forms = value.parts ?? [];
    if (!value.parts || value.origin?.node.type === (value.kind === 'array' ? 'ArrayExpression' : 'ObjectExpression')) {
      const key = value.origin ?? value;
      found.set(key, { value: found.get(key)?.value ?? value, when: or(found.get(key)?.when ?? NEVER, when) });
    }
    for (const part of depth < MAX_DEPTH ? parts : []) visit(part.value, and(when, part.when), depth + 1);
  };
  if (base) visit(base, ALWAYS, 0);
  for (const { value, when } of forms.toReversed()) if (value !== base) visit(value, when, 0);
  return [...found.values()].map(({ value, when }) => ({ value, when: relativeTo(joined, when) }));
}

/** Copies and versions of one container become one. Other values stay a choice. */
function joinValues(m: Machine, entries: Entry[], depth: number): Value {
  const [first] = entries as [Entry];
  if (entries.every(({ value }) => value === first.value)) return first.value;
  const value = choose(entries);
  const forms = value.kind === 'choice' && depth < MAX_DEPTH ? joinable(m, value.options) : undefined;
  return forms && areVersions(forms) ? join(m, forms, depth + 1) : value;
}

function joinDoubts(holders: { doubt?: Doubt; when: Guard }[]): Doubt | undefined {
  const first = holders.find(({ doubt }) => doubt)?.doubt;
  if (!first || holders.every(({ doubt }) => doubt === first)) return first;
  const isOne = holders.every(({ doubt }) => !doubt || doubt.value === first.value);
  return {
    value: isOne ? first.value : unknown(reasonOf(first.value), first.value.origin, first.value.identity.name),
    when: any(holders.map(({ doubt, when }) => and(when, doubt?.when ?? NEVER))),
    isInput: holders.every(({ doubt }) => !doubt || doubt.isInput),
  };
}

/** `copies` are of one entry, on branches that exclude one another. */
const joinEntry = (m: Machine, joined: Container, copies: Entry[], depth: number): Entry => ({
  ...(copies[0] as Entry),
  value: joinValues(m, copies, depth),
  when: relativeTo(joined, any(copies.map(({ when }) => when))),
  doubt: joinDoubts(copies),
});

function joinItems(m: Machine, joined: ArrayValue, forms: Forms<ArrayValue>, depth: number): void {
  const slots: Entry[][] = [];
  const byMark = new Map<unknown, number[]>();
  for (const form of forms) {
    // What this form has put into each slot. No other form's items are there at the same time.
    const taken: Guard[] = [];
    for (const original of form.value.items) {
      const item = { ...original, when: and(original.when, form.when) };
      if (item.when === NEVER) continue;
      const candidates = byMark.get(markOf(item)) ?? [];
      const fits = (at: number): boolean => {
        const { spread, isHole, again } = slots[at]?.[0] as Entry;
        const isAlike = spread === item.spread && isHole === item.isHole && again === item.again;
        return isAlike && !taken.slice(at).some((when) => overlaps(when, item.when));
      };
      const at = candidates.find(fits) ?? slots.length;
      if (at === slots.length) byMark.set(markOf(item), [...candidates, at]);
      (slots[at] ??= []).push(item);
      taken[at] = or(taken[at] ?? NEVER, item.when);
    }
  }
  m.steps += slots.length;
  joined.items = slots.map((copies) => joinEntry(m, joined, copies, depth));
}

function joinKeys(m: Machine, joined: ObjectValue, forms: Forms<ObjectValue>, depth: number): void {
  const keys = [...new Set(forms.flatMap(({ value }) => [...value.entries.keys()]))];
  const places = new Map(keys.map((key, at) => [key, at]));
  const isInOrder = ({ entries }: ObjectValue): boolean =>
    [...entries.keys()].map((key) => places.get(key) ?? 0).every((at, index, all) => at >= (all[index - 1] ?? 0));
  joined.isUnordered = forms.some(({ value }) => value.isUnordered || !isInOrder(value));
  joined.rest = joinDoubts(forms.map(({ value, when }) => ({ doubt: value.rest, when })));
  m.steps += keys.length;
  for (const key of keys) {
    const entries = forms
      .toReversed()
      .flatMap(({ value, when }) => writesOf(value, key).map((entry) => ({ ...entry, when: and(entry.when, when) })));
    const live = entries.filter(({ when }) => when !== NEVER);
    const containers = new Set(live.map(markOf)).size > 1 ? joinable(m, optionsOf(choose(live))) : undefined;
    if (containers && depth < MAX_DEPTH && areVersions(containers)) {
      const only = containers.length === 1 ? containers[0]?.value : undefined;
      joined.entries.set(key, asOneEntry(joined, entries, only ?? join(m, containers, depth + 1)));
      continue;
    }
    const bySite = new Map<unknown, Entry[]>();
    for (const entry of live) bySite.set(markOf(entry), [...(bySite.get(markOf(entry)) ?? []), entry]);
    const current = [...bySite.values()].map((copies) => joinEntry(m, joined, copies, depth));
    joined.entries.set(key, [...overridden(entries.filter((entry) => !bySite.has(markOf(entry)))), ...current]);
  }
}

/** The write that the others build on holds the whole value, since only an edit there reaches every branch. */
function asOneEntry(object: ObjectValue, entries: Entry[], value: Value): Entry[] {
  const live = entries.filter(({ when }) => when !== NEVER);
  const sizeOf = (entry: Entry): number =>
    Math.min(...optionsOf(entry.value).map((form) => entriesIn(form.value as Container).length));
  const base = live.reduce((a, b) => (sizeOf(b) < sizeOf(a) ? b : a));
  const when = relativeTo(object, any(live.map((entry) => entry.when)));
  return [...overridden(entries.filter((entry) => entry !== base)), { ...base, value, when, doubt: joinDoubts(live) }];
}

/** One for each place in the source. */
function overridden(entries: Entry[]): Entry[] {
  const byPlace = new Map(entries.map((entry) => [entry.site?.node ?? entry.value, entry]));
  return [...byPlace.values()].map((entry) => ({ ...entry, when: NEVER }));
}
