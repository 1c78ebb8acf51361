import type { Origin } from '../../source/source-file.js';
import { booleanOf, optionsOf, truthiness } from '../../values/choice.js';
import { entriesOf, read, write } from '../../values/entries.js';
import { ALWAYS } from '../../values/guard.js';
import { fromPlain, toPlain } from '../../values/plain.js';
import {
  input,
  type Invocation,
  isNullish,
  isOpaque,
  itemOf,
  newObject,
  type ObjectValue,
  primitive,
  UNDEFINED,
  unknown,
  type Value,
} from '../../values/value.js';
import { LIMITS } from '../limits.js';
import type { Machine } from '../machine.js';
import { type Builtin, compute, lookUp, native, pure } from '../native.js';
import { concatenate, textOfValue, unknownFrom } from '../operators.js';
import { itemsOf } from '../positions.js';
import { argumentItems } from './array-kit.js';
import { collection } from './collections.js';
import { JSON_FUNCTIONS } from './json.js';
import { deepCopy } from './keys.js';
import { hasOwn, OBJECT_FUNCTIONS } from './objects.js';
import { constructPromise, PROMISE_FUNCTIONS } from './promises.js';

export function globalValue(m: Machine, name: string): Value {
  const value = m.once(
    name,
    () => lookUp(GLOBALS, name)?.(m) ?? unknown(`${name} is a global that is not modelled`, undefined, name),
  );
  const global = m.shared.get('globalThis');
  if (global?.kind !== 'object' || !global.entries.has(name)) return value;
  return value.kind === 'unknown'
    ? read(global, name)
    : unknown(`${name} is also set on the global object`, undefined, name);
}

/** An object of modelled functions, whose other members are unknown rather than absent. */
export function namespace(
  m: Machine,
  name: string,
  functions: Record<string, Builtin>,
  values: Record<string, Value> = {},
): ObjectValue {
  const object = newObject();
  object.rest = { when: ALWAYS, value: unknown(`this part of ${name} is not modelled`, undefined, name) };
  for (const [key, builtin] of Object.entries(functions)) write(object, key, native(m, builtin));
  for (const [key, value] of Object.entries(values)) write(object, key, value);
  return object;
}

const callable =
  (
    name: string,
    builtin: Builtin,
    functions: Record<string, Builtin> = {},
    values?: (m: Machine) => Record<string, Value>,
  ) =>
  (m: Machine): Value => ({ ...native(m, builtin), properties: namespace(m, name, functions, values?.(m)) });

const boxed = (at?: Origin): Value => unknown('an object around a primitive is not modelled', at);
const converting =
  (convert: Builtin): Builtin =>
  (m, args, call) =>
    call.isNew ? boxed(call.at) : convert(m, args, call);
const asPrototype = (m: Machine, value: Value): Value => (m.builtinPrototypes.add(value), value);

/** Whether a value holds no function and no instance, which `structuredClone` refuses or changes. */
function isData(root: Value, allowsOpaque = false): boolean {
  const pending = new Set([root]);
  for (const value of pending) {
    if (value.kind === 'function' || (isOpaque(value) && !allowsOpaque)) return false;
    if (value.kind === 'object' && (value.model || value.prototype)) return false;
    const parts = value.kind === 'object' ? entriesOf(value) : value.kind === 'array' ? value.items : [];
    for (const part of value.kind === 'choice' ? value.options : parts) pending.add(part.value);
  }
  return true;
}

const nothing: Builtin = () => UNDEFINED;
const varies: Builtin = (_, __, { at }) => unknown('it differs from run to run', at);
const error: Builtin = (m, [message = primitive('')], { at }) => ({
  ...m.object(at),
  hidden: m.object(at, { message }),
  model: {
    name: 'Error',
    member: (key) => (/^(name|stack|cause)$/.test(key) ? unknown(`Error.${key} is not modelled`) : undefined),
  },
});
const pureTable = (owner: object, names: string): Record<string, Builtin> =>
  Object.fromEntries(
    names.split(' ').map((name) => [name, pure((owner as Record<string, () => unknown>)[name] as () => unknown)]),
  );

export const constructUrl: Builtin = (m, args, { at }) => {
  const texts = args.map((arg) =>
    m.each(arg, (form) => (form.kind === 'object' ? fromPlain(textOfValue(form)) : form)),
  );
  const fields = compute(m, texts, at, (input: string, base?: string) => {
    const { href, origin, protocol, host, hostname, port, pathname, search, hash } = new URL(input, base);
    return { href, origin, protocol, host, hostname, port, pathname, search, hash };
  });
  return m.each(fields, (url) => {
    if (url.kind !== 'object') return url;
    const member = (key: string): Value =>
      key === 'toString'
        ? native(m, () => m.member(url, 'href'))
        : url.entries.has(key)
          ? m.member(url, key)
          : unknown(`URL.${key} is not modelled`);
    return { ...m.object(at), model: { name: 'URL', member } };
  });
};

function processObject(m: Machine): Value {
  const { mode, vars, assumeUnset } = m.options.scenario ?? {};
  const env = m.once('process.env', () => {
    const object = fromPlain({ ...(mode && { NODE_ENV: mode }), ...vars }) as ObjectValue;
    if (!assumeUnset) object.rest = { when: ALWAYS, value: input('process.env', 'it is an environment variable') };
    return object;
  });
  const argv = assumeUnset ? fromPlain(['node', 'webpack']) : input('process.argv');
  const exit: Builtin = () => {
    const { thrown } = m;
    m.thrown = undefined;
    m.throw(UNDEFINED);
    m.thrown = thrown;
    return UNDEFINED;
  };
  const cwd: Builtin = (_, __, { at }) => primitive(m.options.root, at);
  const chdir: Builtin = (_, [folder = UNDEFINED]) => {
    if (toPlain(folder) !== m.options.root) m.unsure ??= 'process.chdir() changes what relative paths mean';
    return UNDEFINED;
  };
  return namespace(m, 'process', { cwd, chdir, exit, on: nothing, once: nothing }, { env, argv });
}

const GLOBALS: Record<string, (m: Machine) => Value> = {
  undefined: () => UNDEFINED,
  NaN: () => primitive(NaN),
  Infinity: () => primitive(Infinity),
  process: processObject,
  global: (m) => m.once('globalThis', () => namespace(m, 'global', {})),
  globalThis: (m) => namespace(m, 'global', {}),
  console: (m) =>
    namespace(
      m,
      'console',
      Object.fromEntries('log info warn error debug dir table time timeEnd'.split(' ').map((name) => [name, nothing])),
    ),
  Object: callable(
    'Object',
    (m, [value = UNDEFINED], { at }) =>
      m.each(value, (form) => (isNullish(form) ? m.object(at) : form.kind === 'primitive' ? boxed(at) : form)),
    OBJECT_FUNCTIONS,
    (m) => ({
      prototype: asPrototype(
        m,
        namespace(m, 'Object.prototype', {
          hasOwnProperty: (_: Machine, args: Value[], call: Invocation) =>
            hasOwn(m, [call.self ?? UNDEFINED, ...args], call),
        }),
      ),
    }),
  ),
  Array: callable(
    'Array',
    (m, args, call) => {
      const [length] = args;
      const mayCount = optionsOf(length ?? UNDEFINED).some(
        ({ value }) => isOpaque(value) || typeof toPlain(value) === 'number',
      );
      if (args.length !== 1 || !mayCount) return m.array(argumentItems(args, call), call.at);
      return blanks(m, length as Value, true);
    },
    {
      isArray: (m, [value = UNDEFINED], { at }) =>
        m.each(value, (form) =>
          isOpaque(form) ? unknownFrom([form], at) : primitive(form.kind === 'array' && !form.like, at),
        ),
      of: (m, args, call) => m.array(argumentItems(args, call), call.at),
      from(m, [source = UNDEFINED, mapper], { at }) {
        m.failIfNullish(source, at);
        const array =
          source.kind === 'object' && !source.model
            ? blanks(m, source.entries.size === 1 ? m.member(source, 'length') : unknownFrom([], at))
            : m.array(
                itemsOf(m, source).map((item) => ({ ...item, isHole: false })),
                at,
              );
        return mapper ? m.call(m.member(array, 'map'), [mapper], { self: array, at }) : array;
      },
    },
    (m) => ({ prototype: asPrototype(m, m.array([])) }),
  ),
  Boolean: callable(
    'Boolean',
    converting((m, [value = UNDEFINED], { at }) => booleanOf(m.decide(truthiness(value)), at)),
  ),
  String: callable(
    'String',
    converting((m, args, { at }) => concatenate(m, args.slice(0, 1), at)),
    {
      raw: (m, [strings = UNDEFINED, ...values], { at }) =>
        concatenate(
          m,
          itemsOf(m, m.member(strings, 'raw')).flatMap((item, index) => [
            item.value,
            ...values.slice(index, index + 1),
          ]),
          at,
        ),
    },
  ),
  Number: callable(
    'Number',
    converting(pure(Number)),
    pureTable(Number, 'isInteger isFinite isNaN parseInt parseFloat'),
  ),
  RegExp: callable(
    'RegExp',
    pure((source: string, flags?: string) => new RegExp(source, flags)),
  ),
  JSON: (m) => namespace(m, 'JSON', JSON_FUNCTIONS),
  Math: (m) =>
    namespace(m, 'Math', { ...pureTable(Math, 'abs ceil floor max min pow round sqrt trunc'), random: varies }),
  Date: callable('Date', varies, { now: varies }),
  Promise: callable('Promise', constructPromise, PROMISE_FUNCTIONS),
  Set: callable('Set', collection('Set')),
  Map: callable('Map', collection('Map')),
  URL: callable('URL', constructUrl),
  Error: callable('Error', error),
  TypeError: callable('TypeError', error),
  structuredClone: (m) =>
    native(m, (_, [value = UNDEFINED], { at }) => {
      if (isData(value)) return deepCopy(m, value);
      m.mayThrow('structuredClone()');
      return isData(value, true) ? deepCopy(m, value) : unknownFrom([], at);
    }),
  ...Object.fromEntries(
    Object.entries(
      pureTable(globalThis, 'parseInt parseFloat isNaN isFinite encodeURIComponent decodeURIComponent encodeURI'),
    ).map(([name, builtin]) => [name, (m: Machine) => native(m, builtin)]),
  ),
};

function blanks(m: Machine, lengths: Value, isHole = false): Value {
  return m.each(lengths, (length) => {
    const count = toPlain(length);
    if (isHole && typeof count === 'number' && (!Number.isInteger(count) || count < 0)) m.fail(length.origin);
    if (length.kind !== 'primitive' || typeof length.value !== 'number' || !(length.value <= LIMITS.arrayLength))
      return unknown('the array is too long, or its length is unknown');
    return m.array(Array.from({ length: Number(length.value) }, () => ({ ...itemOf(UNDEFINED), isHole })));
  });
}
