// JSON of values that are known only in part.
import type { Origin } from '../../source/source-file.js';
import { choose, optionsOf } from '../../values/choice.js';
import { entriesOf, valueOf } from '../../values/entries.js';
import { ALWAYS, NEVER } from '../../values/guard.js';
import { NOT_PLAIN, toPlain } from '../../values/plain.js';
import { type Definite, type Entry, isOpaque, primitive, UNDEFINED, unknown, type Value } from '../../values/value.js';
import type { Machine } from '../machine.js';
import { type Builtin, compute } from '../native.js';
import { concatenate, unknownFrom } from '../operators.js';

/** For each text that `stringify` made, a copy of what it was made from. `parse` gives that back, sites and all. */
const sources = new WeakMap<Value, Value>();

const stringify: Builtin = (m, args, { at }) => {
  const [values = UNDEFINED, replacer = UNDEFINED] = args;
  const exact = (given: Value[]): Value =>
    compute(m, given, at, (data: unknown, keys: null, space: number) => JSON.stringify(data, keys, space));
  if (replacer.kind !== 'primitive') return exact(args);
  return m.each(values, (value) => {
    // With `args`, what a define stands for can be compared with the config's own tests of it.
    if (isOpaque(value)) return { ...unknownFrom([value], at), isJson: true, args: [value] };
    const isPlain = toPlain(value) !== NOT_PLAIN;
    // It may hold itself.
    if (!isPlain) m.mayThrow('JSON.stringify()');
    const text = !isPlain ? withHoles(m, value, at) : exact(args.with(0, value));
    if (value.kind === 'object' || value.kind === 'array') {
      const copy = jsonCopy(m, value);
      for (const option of optionsOf(text)) sources.set(option.value, copy);
    }
    return text;
  });
};

/** The text with one hole for each top-level value that is not the same known data on every branch. */
function withHoles(m: Machine, value: Definite, at?: Origin): Value {
  const hole = (entry?: Entry): Value => {
    const rest = unknownFrom(entry ? [valueOf(entry)] : [], entry?.value.origin ?? at);
    rest.identity.madeOf = [value, 'as JSON'];
    return rest;
  };
  if (value.kind !== 'object' || value.model || value.entries.has('toJSON'))
    return { ...unknownFrom([], at), isJson: true };
  const entries = entriesOf(value);
  // A key whose value is unknown may be left out, so the text is not claimed to hold it.
  const isExact = (entry: Entry): boolean => entry.when === ALWAYS && toPlain(valueOf(entry)) !== NOT_PLAIN;
  const known = value.rest
    ? []
    : entries.slice(
        0,
        entries.findIndex((entry) => !isExact(entry)),
      );
  const start = JSON.stringify(Object.fromEntries(known.map(({ key, value: each }) => [key, toPlain(each)]))).slice(
    0,
    -1,
  );
  return concatenate(m, [primitive(start), hole(entries[known.length]), primitive('}')], at);
}

/** What survives a trip through JSON. */
function jsonCopy(m: Machine, value: Value, depth = 0): Value {
  m.spend();
  if (value.kind === 'choice')
    return choose(value.options.map((option) => ({ ...option, value: jsonCopy(m, option.value, depth) })));
  if (value.kind === 'primitive')
    return typeof value.value === 'number' && !Number.isFinite(value.value) ? primitive(null) : value;
  if (value.kind === 'regexp') return m.object(value.origin);
  if (value.kind === 'function') return value.isGetter ? unknown('it comes from a getter', value.origin) : UNDEFINED;
  if (isOpaque(value))
    return value.kind === 'external' && value.path.at(-1) === 'loader' ? value : unknownFrom([value], value.origin);
  if (
    depth > 64 ||
    (value.kind === 'array' && value.like) ||
    (value.kind === 'object' &&
      (value.hidden?.entries.has('toJSON') || value.model || value.prototype || value.entries.has('toJSON')))
  )
    return unknown('its JSON form is not modelled', value.origin);
  const isDropped = (form: Definite): boolean => form.kind === 'primitive' && form.value === undefined;
  if (value.kind === 'array') {
    const items = value.items.map((item) => {
      const copy = m.each(jsonCopy(m, item.value, depth + 1), (form) => (isDropped(form) ? primitive(null) : form));
      return { ...item, value: copy, isHole: false };
    });
    return { ...value, items, properties: undefined, born: m.when };
  }
  const copyEntry = (entry: Entry): Entry[] =>
    entry.when === NEVER
      ? []
      : optionsOf(jsonCopy(m, entry.value, depth + 1), entry.when).flatMap((option) =>
          isDropped(option.value) ? [] : [{ ...entry, ...option }],
        );
  return {
    ...value,
    born: m.when,
    hidden: undefined,
    isBare: undefined,
    entries: new Map([...value.entries].map(([key, entries]) => [key, entries.flatMap(copyEntry)])),
  };
}

const parse: Builtin = (m, [texts = UNDEFINED, reviver], { at }) =>
  m.each(texts, (text) => {
    const source = reviver ? undefined : sources.get(text);
    return source ? jsonCopy(m, source) : compute(m, reviver ? [text, reviver] : [text], at, JSON.parse);
  });

export const JSON_FUNCTIONS: Record<string, Builtin> = { stringify, parse };
