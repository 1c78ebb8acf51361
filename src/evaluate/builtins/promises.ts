// A promise is its eventual value on each branch. Callbacks wait in `m.jobs` until something needs a result.
import type { Origin } from '../../source/source-file.js';
import { choose } from '../../values/choice.js';
import { valueOf } from '../../values/entries.js';
import { any, unless } from '../../values/guard.js';
import { type ObjectValue, type Option, UNDEFINED, unknown, type Value } from '../../values/value.js';
import type { Machine } from '../machine.js';
import { type Builtin, native } from '../native.js';
import { itemsOf } from '../positions.js';

const outcomes = new WeakMap<ObjectValue, Option<Value>[]>();

function newPromise(m: Machine, at?: Origin): { promise: ObjectValue; resolve: (value: Value) => void } {
  const promise = m.object(at);
  const settled: Option<Value>[] = [];
  outcomes.set(promise, settled);
  promise.model = {
    name: 'Promise',
    member(key) {
      if (key === 'catch' || key === 'finally') return native(m, () => promise);
      return key === 'then' ? native(m, (_, [callback], call) => then(m, promise, callback, call.at)) : undefined;
    },
  };
  const resolve = (value: Value): void =>
    void settled.push({ value, when: unless(m.when, any(settled.map(({ when }) => when))) });
  return { promise, resolve };
}

export function promiseOf(m: Machine, value: Value, at?: Origin): Value {
  const { promise, resolve } = newPromise(m, at);
  resolve(value);
  return promise;
}

function then(m: Machine, source: Value, callback: Value | undefined, at?: Origin): Value {
  if (!callback || callback.kind === 'primitive') return source;
  const { promise, resolve } = newPromise(m, at);
  const { when } = m;
  m.jobs.push(() => {
    const before = m.when;
    m.when = when;
    resolve(m.call(callback, [unwrapPromise(m, source)]));
    m.when = before;
  });
  return promise;
}

function unwrapPromise(m: Machine, value: Value, depth = 0): Value {
  return m.each(value, (form) => {
    const settled = form.kind === 'object' ? outcomes.get(form) : undefined;
    if (!settled) return form;
    // A callback that has yet to run may be the one that resolves it.
    while (settled.length === 0 && m.jobs.length > 0) m.jobs.shift()?.();
    return settled.length === 0 || depth > 32
      ? unknown('the promise is not seen to resolve', form.origin)
      : unwrapPromise(m, choose(settled), depth + 1);
  });
}

export function awaited(m: Machine, value: Value): Value {
  while (m.jobs.length > 0) m.jobs.shift()?.();
  return unwrapPromise(m, value);
}

export const constructPromise: Builtin = (m, [executor = UNDEFINED], { at }) => {
  const { promise, resolve } = newPromise(m, at);
  const reject = native(m, () => UNDEFINED);
  m.call(executor, [native(m, (_, [value = UNDEFINED]) => (resolve(value), UNDEFINED)), reject]);
  return promise;
};

export const PROMISE_FUNCTIONS: Record<string, Builtin> = {
  resolve: (m, [value = UNDEFINED], { at }) => promiseOf(m, value, at),
  reject: (m, _, { at }) => newPromise(m, at).promise,
  all: (m, [list = UNDEFINED], { at }) =>
    promiseOf(
      m,
      m.array(
        itemsOf(m, list).map((item) => ({ ...item, doubt: undefined, value: awaited(m, valueOf(item)) })),
        at,
      ),
      at,
    ),
};
