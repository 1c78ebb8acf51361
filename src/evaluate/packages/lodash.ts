// The lodash functions that configs use. Any other is treated like all code that cannot be read.
import { booleanOf, either, nullishness, truthiness } from '../../values/choice.js';
import { entriesOf, erase, put, valueOf, writesOf } from '../../values/entries.js';
import { all, ALWAYS, and, type Guard, NEVER, not } from '../../values/guard.js';
import { NOT_PLAIN, toPlain } from '../../values/plain.js';
import { type Definite, isOpaque, itemOf, primitive, UNDEFINED, type Value } from '../../values/value.js';
import { argumentItems, callMethod } from '../builtins/array-kit.js';
import { globalValue } from '../builtins/globals.js';
import { copyInto, deepCopy } from '../builtins/keys.js';
import { assign, OBJECT_FUNCTIONS } from '../builtins/objects.js';
import type { Machine } from '../machine.js';
import { setMember } from '../members.js';
import { type Builtin, native, NotModelled, pure } from '../native.js';
import { strictlyEqual, unknownFrom } from '../operators.js';
import { itemsOf, itemsUnder, setItems } from '../positions.js';
import { mergeByIndex, type Pairing } from './merge-by-index.js';

export const mergingInto =
  (pairing: Pairing): Builtin =>
  (m, args, call) => {
    const [target = UNDEFINED] = args;
    if (target.kind === 'primitive' || isOpaque(target)) throw new NotModelled();
    for (const source of argumentItems(args, call).slice(1))
      m.only(source.when, () => mergeByIndex(m, target, valueOf(source), pairing));
    return target;
  };

/** `a.b[0]` or `['a', 'b', 0]` as keys. */
function keysIn(path: Value = UNDEFINED): string[] {
  const data = toPlain(path);
  if (data === NOT_PLAIN || data === undefined || (typeof data === 'string' && /["']/.test(data)))
    throw new NotModelled();
  return Array.isArray(data)
    ? data.map(String)
    : String(data)
        .replace(/\[(\w+)]/g, '.$1')
        .replace(/^\./, '')
        .split('.');
}

function getAt(m: Machine, owner: Value, keys: string[]): Value {
  const step = (form: Definite, key: string): Value => (nullishness(form) === ALWAYS ? UNDEFINED : m.member(form, key));
  return keys.reduce((value, key) => m.each(value, (form) => step(form, key)), owner);
}

/** A function, a property's path, or an object of the primitives that an item must have. */
function iteratee(m: Machine, given: Value = UNDEFINED): Value {
  if (given.kind === 'function' || isOpaque(given)) return given;
  if (given === UNDEFINED) return native(m, (_, [item = UNDEFINED]) => item);
  if (given.kind === 'primitive') return native(m, (_, [item = UNDEFINED]) => getAt(m, item, keysIn(given)));
  const wanted = given.kind === 'object' && !given.rest ? entriesOf(given) : undefined;
  if (!wanted?.every(({ value, when }) => value.kind === 'primitive' && when === ALWAYS)) throw new NotModelled();
  return native(m, (_, [item = UNDEFINED]) =>
    booleanOf(all(wanted.map(({ key, value }) => strictlyEqual(getAt(m, item, [key]), value)))),
  );
}

const objectFunction = (name: string): Builtin => OBJECT_FUNCTIONS[name] as Builtin;
const listOf = (m: Machine, list: Value = UNDEFINED): Value => m.array(itemsOf(m, list), list.origin);

/** An array method, for objects too. `judge` turns the callback's answer into the method's. */
const overCollection =
  (method: string, judge?: (answer: Value) => Guard): Builtin =>
  (m, [collections = UNDEFINED, given], call) => {
    const callback = iteratee(m, given);
    const ask = (args: Value[]): Value => {
      const answer = m.call(callback, args);
      return judge ? booleanOf(judge(answer)) : answer;
    };
    return m.each(collections, (collection) => {
      if (collection.kind !== 'object' || collection.model) {
        const list = collection.kind === 'array' ? collection : listOf(m, collection);
        return callMethod(m, list, method, [judge ? native(m, (_, args) => ask(args)) : callback], call.at);
      }
      const pairs = objectFunction('entries')(m, [collection], call);
      const onPair = native(m, (_, [pair = UNDEFINED]) => ask([m.member(pair, '1'), m.member(pair, '0'), collection]));
      const result = callMethod(m, pairs, method, [onPair], call.at);
      if (method === 'find') return getAt(m, result, ['1']);
      return method === 'filter' ? callMethod(m, result, 'map', [iteratee(m, primitive(1))], call.at) : result;
    });
  };

const forEach: Builtin = (m, args, call) => {
  overCollection('every', (answer) => not(strictlyEqual(answer, primitive(false))))(m, args, call);
  return args[0] ?? UNDEFINED;
};

const onList =
  (method: string, ...given: Value[]): Builtin =>
  (m, [list], { at }) =>
    callMethod(m, listOf(m, list), method, given, at);

const is =
  (test: (value: Definite) => boolean): Builtin =>
  (m, [value = UNDEFINED], { at }) =>
    m.each(value, (form) => (isOpaque(form) ? unknownFrom([form], at) : primitive(test(form), at)));

const isType = (type: string): Builtin => is((value) => value.kind === 'primitive' && typeof value.value === type);

/** `pick` and `omit`, for keys at the top. */
const selecting =
  (keeps: boolean): Builtin =>
  (m, [source = UNDEFINED, ...names], { at }) => {
    const data = names.map(toPlain).flat();
    if (!data.every((name) => typeof name === 'string' && !/[.[]/.test(name))) throw new NotModelled();
    const copy = m.object(at);
    copyInto(m, copy, source);
    if (!keeps) for (const key of data as string[]) erase(copy, key, ALWAYS);
    if (!keeps) return copy;
    const picked = { ...m.object(at), rest: copy.rest };
    for (const key of data as string[]) for (const entry of writesOf(copy, key)) put(picked, entry);
    return picked;
  };

const set: Builtin = (m, [target = UNDEFINED, path, value = UNDEFINED]) => {
  const descend = (owner: Value, [key = '', ...rest]: string[]): void => {
    if (rest.length === 0) return setMember(m, owner, primitive(key), value);
    m.each(getAt(m, owner, [key]), (inner) => {
      if (inner.kind !== 'primitive') return descend(inner, rest);
      const made = /^\d+$/.test(rest[0] ?? '') ? m.array([]) : m.object();
      setMember(m, owner, primitive(key), made);
      descend(made, rest);
    });
  };
  descend(target, keysIn(path));
  return target;
};

const remove: Builtin = (m, [lists = UNDEFINED, given], call) =>
  m.each(lists, (list) => {
    if (list.kind !== 'array' || list.items.some((item) => item.spread)) throw new NotModelled();
    const callback = iteratee(m, given);
    const answers = itemsOf(m, callMethod(m, list, 'map', [callback]));
    const present = list.items.filter(({ when }) => m.decide(when) !== NEVER);
    const goes = new Map(present.map((item, at) => [item, truthiness(answers[at]?.value ?? UNDEFINED)]));
    const removed = present.flatMap((item) => itemsUnder([item], goes.get(item) ?? NEVER));
    setItems(
      list,
      list.items.flatMap((item) => itemsUnder([item], not(and(m.when, goes.get(item) ?? NEVER)))),
    );
    return m.array(removed, call.at);
  });

const uniq: Builtin = (m, [list], { at }) =>
  m.array(itemsOf(m, m.call(globalValue(m, 'Set'), [listOf(m, list)], { isNew: true })), at);

const concat: Builtin = (m, args, call) => {
  const empty = m.array([]);
  return m.call(m.member(empty, 'concat'), args, { ...call, self: empty });
};

export const LODASH: Record<string, Builtin> = {
  merge: mergingInto({}),
  defaults: mergingInto({ keepsOlder: true, isShallow: true }),
  defaultsDeep: mergingInto({ keepsOlder: true }),
  assign,
  assignIn: assign,
  extend: assign,
  clone: (m, [value = UNDEFINED]) =>
    m.each(value, (form) => {
      if (form.kind === 'object') return { ...form, entries: new Map(form.entries), born: m.when };
      return form.kind === 'array' ? { ...form, born: m.when } : form;
    }),
  cloneDeep: (m, [value = UNDEFINED]) => deepCopy(m, value),
  get: (m, [owner = UNDEFINED, path, fallback]) => {
    const value = getAt(m, owner, keysIn(path));
    return fallback ? either(m.decide(strictlyEqual(value, UNDEFINED)), fallback, value) : value;
  },
  set,
  pick: selecting(true),
  omit: selecting(false),
  keys: objectFunction('keys'),
  values: objectFunction('values'),
  entries: objectFunction('entries'),
  toPairs: objectFunction('entries'),
  fromPairs: objectFunction('fromEntries'),
  forEach,
  each: forEach,
  forOwn: forEach,
  map: overCollection('map'),
  flatMap: overCollection('flatMap'),
  filter: overCollection('filter'),
  reject: overCollection('filter', (answer) => not(truthiness(answer))),
  find: overCollection('find'),
  some: overCollection('some'),
  every: overCollection('every'),
  findIndex: (m, [list, given, from], { at }) => {
    if (from) throw new NotModelled();
    return callMethod(m, listOf(m, list), 'findIndex', [iteratee(m, given)], at);
  },
  includes: (m, [owner = UNDEFINED, ...args], call) =>
    m.each(owner, (form) => {
      if (nullishness(form) === ALWAYS) return primitive(false, call.at);
      return callMethod(m, form.kind === 'object' ? objectFunction('values')(m, [form], call) : form, 'includes', args);
    }),
  remove,
  compact: (m, args, call) => onList('filter', globalValue(m, 'Boolean'))(m, args, call),
  flatten: onList('flat'),
  flattenDeep: onList('flat', primitive(Infinity)),
  head: onList('at', primitive(0)),
  first: onList('at', primitive(0)),
  last: onList('at', primitive(-1)),
  concat,
  uniq,
  castArray: (m, [value = UNDEFINED], call) =>
    m.each(value, (form) => {
      if (isOpaque(form)) return concat(m, [form], { at: call.at });
      return form.kind === 'array' ? form : m.array([itemOf(form)], call.at);
    }),
  identity: (_, [value = UNDEFINED]) => value,
  noop: () => UNDEFINED,
  escapeRegExp: pure((text: unknown) => String(text ?? '').replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')),
  isArray: is(({ kind }) => kind === 'array'),
  isFunction: is(({ kind }) => kind === 'function'),
  isRegExp: is(({ kind }) => kind === 'regexp'),
  isObject: is(({ kind }) => kind !== 'primitive'),
  isPlainObject: is((value) => value.kind === 'object' && !value.prototype && !value.model),
  isString: isType('string'),
  isNumber: isType('number'),
  isBoolean: isType('boolean'),
  isUndefined: (_, [value = UNDEFINED], { at }) => booleanOf(strictlyEqual(value, UNDEFINED), at),
  isNil: (_, [value = UNDEFINED], { at }) => booleanOf(nullishness(value), at),
};
