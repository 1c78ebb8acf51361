// Reading and writing the entries of objects and arrays.
import { choose, derive, either, truthiness, writtenOptions } from './choice.js';
import { ALWAYS, and, any, asWritten, type Guard, implies, NEVER, not, or, overlaps, unless } from './guard.js';
import { noteChange } from './twins.js';
import {
  type ArrayValue,
  type Definite,
  type Entry,
  type External,
  isOpaque,
  newObject,
  type ObjectValue,
  type Option,
  type PrimitiveData,
  type Site,
  UNDEFINED,
  type Unknown,
  type Value,
} from './value.js';

/** An entry's value, allowing for what code that cannot be read did to it. */
export function valueOf(entry: Entry): Value {
  return entry.doubt ? either(entry.doubt.when, entry.doubt.value, entry.value) : entry.value;
}

export function memberOfOpaque(value: Unknown | External, key: string, origin = value.origin): Unknown | External {
  if (value.kind === 'unknown') {
    return {
      kind: 'unknown',
      reason: value.reason,
      host: value.host,
      identity: derive(value, `.${key}`),
      origin,
    };
  }
  if (key === 'default' && value.path.length === 0 && !value.call && !value.owner) return { ...value, origin };
  const identity = derive(value, `.${key}`);
  return {
    ...value,
    call: undefined,
    owner: value.call ? value : value.owner,
    path: [...value.path, key],
    identity,
    origin,
  };
}

/** What `object[key]` gives. */
export function read(object: ObjectValue, key: string): Value {
  const entries = ownEntriesOf(object, key);
  const last = entries.at(-1);
  if (last?.when === ALWAYS) return valueOf(last);
  const inherited = object.model?.member(key) ?? (object.prototype ? read(object.prototype, key) : UNDEFINED);
  const { rest } = object;
  const absent =
    rest && inherited === UNDEFINED ? either(rest.when, memberOfOpaque(rest.value, key), inherited) : inherited;
  if (!last) return absent;
  const present = entries.map((entry) => ({ value: valueOf(entry), when: entry.when }));
  return choose([...present, { value: absent, when: unless(object.born, ownPresence(object, key)) }]);
}

/** The writes of a key, enumerable or not. */
export function ownEntriesOf({ entries, hidden }: ObjectValue, key: string): Entry[] {
  const listed = entries.get(key) ?? [];
  return hidden?.entries.get(key)?.concat(listed) ?? listed;
}

export const ownPresence = (object: ObjectValue, key: string): Guard =>
  any(ownEntriesOf(object, key).map(({ when }) => when));

export const hiddenPartOf = (object: ObjectValue): ObjectValue => (object.hidden ??= newObject(undefined, object.born));

export const isEsModule = (value: Value): boolean =>
  value.kind === 'object' && ownEntriesOf(value, '__esModule').length > 0;

/** The branches on which the key is set, and enumerable. */
export function presence(object: ObjectValue, key: string): Guard {
  return any((object.entries.get(key) ?? []).map(({ when }) => when));
}

/** A condition without what is already true wherever the container exists. */
export function relativeTo(container: ObjectValue | ArrayValue, when: Guard): Guard {
  return when === ALWAYS || implies(container.born, when) ? ALWAYS : when;
}

const MAX_OVERWRITTEN = 16;

export function erase(object: ObjectValue, key: string, when: Guard): void {
  const entries = object.entries.get(key);
  if (!entries) return;
  noteChange(object);
  const kept = not(relativeTo(object, when));
  const narrowed = entries.map((entry) => ({ ...entry, when: and(entry.when, kept) }));
  object.entries.set(key, narrowed.length > MAX_OVERWRITTEN ? narrowed.filter(({ when }) => when !== NEVER) : narrowed);
}

/** Call before a write. A key that is added again goes last, which may be so on some branches only. */
export function noteOrder(object: ObjectValue, key: string, when: Guard): void {
  const entries = object.entries.get(key);
  if (!entries || entries.at(-1)?.when === ALWAYS || when === NEVER) return;
  const present = presence(object, key);
  if (present === NEVER) {
    object.entries.delete(key);
    object.entries.set(key, entries);
  } else if (!object.isUnordered) {
    const added = unless(and(when, object.born), present);
    const keys = added === NEVER ? [] : [...object.entries.keys()];
    object.isUnordered = keys.slice(keys.indexOf(key) + 1).some((later) => overlaps(added, presence(object, later)));
  }
}

export function put(object: ObjectValue, entry: Entry): void {
  noteChange(object);
  if (entry.when === ALWAYS && !object.entries.has(entry.key)) return void object.entries.set(entry.key, [entry]);
  noteOrder(object, entry.key, entry.when);
  erase(object, entry.key, entry.when);
  const earlier = object.entries.get(entry.key) ?? [];
  // One write that arrives by way of several branches stays one entry, or copying would double it each time.
  const twin = earlier.find(
    ({ site, value, doubt, when }) =>
      when !== NEVER && site === entry.site && value === entry.value && doubt === entry.doubt,
  );
  const when = relativeTo(object, or(twin?.when ?? NEVER, entry.when));
  object.entries.set(entry.key, [
    ...earlier.filter((other) => other !== twin),
    when === entry.when ? entry : { ...entry, when },
  ]);
}

export function write(object: ObjectValue, key: string, value: Value, when = ALWAYS, site?: Site): void {
  put(object, { key, value, when, site });
}

/** The entries in effect on some branch: of one key, or of all. */
export function entriesOf(object: ObjectValue, key?: string): Entry[] {
  return writesOf(object, key).filter(isInEffect);
}

const isInEffect = ({ when }: Entry): boolean => asWritten(when) !== NEVER;

/** Like `entriesOf`, with those that a later write or a merge overrides: they still stand in the source. */
export function writesOf(object: ObjectValue, key?: string): Entry[] {
  if (key !== undefined) return object.entries.get(key) ?? [];
  const writes: Entry[] = [];
  for (const entries of object.entries.values()) for (const entry of entries) writes.push(entry);
  return writes;
}

/** The item that a key such as `0` names, counting the items that are written. */
export function itemAtKey({ items }: ArrayValue, key: string): Entry | undefined {
  const written = /^\d+$/.test(key) ? items.filter(isInEffect) : [];
  return written.slice(0, Number(key) + 1).some(({ spread }) => spread) ? undefined : written[Number(key)];
}

/** The keys that are set on some branch. */
export const keysOf = (object: ObjectValue): string[] => [...new Set(entriesOf(object).map(({ key }) => key))];

/** Whether the key is set on some branch. */
export const has = (object: ObjectValue, key: string): boolean => object.entries.get(key)?.some(isInEffect) ?? false;

/** Every form that a value takes in the source. An unknown that is only ever falsy, as in `x && rule`, is left out. */
export function formsOf(value: Value | undefined): Definite[] {
  if (value && value.kind !== 'choice' && !isOpaque(value)) return [value];
  return value ? presentOptions(value).map((option) => option.value) : [];
}

export function presentOptions(value: Value, within = ALWAYS): Option[] {
  return writtenOptions(value, within).filter(
    (option) =>
      (option.value.kind !== 'unknown' && option.value.kind !== 'external') ||
      and(option.when, truthiness(option.value)) !== NEVER,
  );
}

/** The objects that a value is on some branch. */
export const objectsIn = (value: Value | undefined): ObjectValue[] =>
  formsOf(value).filter((form) => form.kind === 'object');

/** The arrays that a value is on some branch. */
export const arraysIn = (value: Value | undefined): ArrayValue[] =>
  formsOf(value).filter((form) => form.kind === 'array');

/** The entries written at a dotted path such as `output.filename`, on every branch, overridden ones included. */
export function writesAt(value: Value | undefined, path: string | string[]): Entry[] {
  let values = value ? [value] : [];
  let entries: Entry[] = [];
  for (const key of typeof path === 'string' ? path.split('.') : path) {
    entries = [...new Set(values.flatMap(formsOf))].flatMap((form) =>
      form.kind === 'object' ? writesOf(form, key) : (form.kind === 'array' && itemAtKey(form, key)) || [],
    );
    values = entries.map((entry) => entry.value);
  }
  // A merge copies entries, so one write can be reached through several objects.
  return entries.filter((entry, at) => entries.findLastIndex((other) => sameWrite(entry, other)) === at);
}

const sameWrite = (a: Entry, b: Entry): boolean => a.value === b.value && a.site?.node === b.site?.node;

/** The forms in effect at a dotted path, on every branch. Empty when nothing is set there. */
export function formsAt(value: Value | undefined, path: string): Definite[] {
  let forms = formsOf(value);
  for (const key of path.split('.')) {
    const objects = forms.filter((form) => form.kind === 'object');
    forms = objects.flatMap((object) => entriesOf(object, key)).flatMap((entry) => formsOf(entry.value));
  }
  return [...new Set(forms)];
}

/** The primitive that a value is on every branch, else undefined. */
export function constantOf(value: Value | undefined): PrimitiveData {
  if (value?.kind !== 'choice') return value?.kind === 'primitive' ? value.value : undefined;
  const [first, ...others] = writtenOptions(value).map((option) => option.value);
  if (first?.kind !== 'primitive') return undefined;
  return others.every((other) => other.kind === 'primitive' && other.value === first.value) ? first.value : undefined;
}

/** The string, if the value is that one on every branch. */
export function stringOf(value: Value | undefined): string | undefined {
  const constant = constantOf(value);
  return typeof constant === 'string' ? constant : undefined;
}
