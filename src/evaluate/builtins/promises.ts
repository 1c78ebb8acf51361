// A promise is its eventual value on each branch. Callbacks wait in `m.jobs` until something needs a result.
import type { Origin } from '../../source/source-file.js';
import { choose } from '../../values/choice.js';
import { read, valueOf } from '../../values/entries.js';
import { any, NEVER, newFact, not, or, unless } from '../../values/guard.js';
import { type ObjectValue, type Option, UNDEFINED, unknown, type Value } from '../../values/value.js';
import type { Machine } from '../machine.js';
import { type Builtin, native } from '../native.js';
import { itemsOf } from '../positions.js';

const outcomes = new WeakMap<ObjectValue, Option<Value>[]>();

function newPromise(m: Machine, at?: Origin): { promise: ObjectValue; resolve(value: Value): void; reject(): void } {
  const promise = m.object(at);
  const settled: Option<Value>[] = [];
  outcomes.set(promise, settled);
  promise.model = {
    name: 'Promise',
    lose: () => settled.map(({ value }) => value),
    member(key) {
      if (key === 'then')
        return native(m, (_, [onValue, onError], call) => then(m, promise, onValue, onError, call.at));
      if (key === 'catch') return native(m, (_, [onError], call) => then(m, promise, undefined, onError, call.at));
      if (key !== 'finally') return undefined;
      return native(m, (_, [callback = UNDEFINED], call) => {
        const passOn = native(m, (__, [value = UNDEFINED]) => (m.call(callback, []), value));
        return then(m, promise, passOn, undefined, call.at);
      });
    },
  };
  let done = NEVER;
  const reject = (): void => void (done = or(done, m.when));
  const resolve = (value: Value): void => {
    if (unless(m.when, done) !== NEVER) settled.push({ value, when: unless(m.when, done) });
    reject();
  };
  return { promise, resolve, reject };
}

export function promiseOf(m: Machine, value: Value, at?: Origin): Value {
  const { promise, resolve } = newPromise(m, at);
  resolve(value);
  return promise;
}

function then(m: Machine, source: Value, onValue: Value = UNDEFINED, onError: Value = UNDEFINED, at?: Origin): Value {
  const { promise, resolve } = newPromise(m, at);
  const { when } = m;
  m.jobs.push(() => {
    const before = m.when;
    const { thrown } = m;
    Object.assign(m, { when, thrown: undefined });
    const value = unwrapPromise(m, source);
    const isRejected = onError.kind === 'primitive' ? NEVER : newFact('branch', 'the promise is rejected');
    m.only(isRejected, () => resolve(recover(m, onError)));
    m.only(not(isRejected), () => resolve(onValue.kind === 'primitive' ? value : m.call(onValue, [value])));
    Object.assign(m, { when: before, thrown });
  });
  return promise;
}

function recover(m: Machine, onError: Value): Value {
  const { uncaught } = m;
  const result = m.call(onError, [unknown('it was thrown')]);
  // Evaluation went on past those errors, and took their branches for dead ones.
  if (uncaught > 0 && m.uncaught === uncaught) m.unsure ??= 'an error may be caught by a promise';
  return result;
}

function unwrapPromise(m: Machine, value: Value, depth = 0): Value {
  return m.each(value, (form) => {
    const settled = form.kind === 'object' ? outcomes.get(form) : undefined;
    if (!settled && form.kind === 'object' && read(form, 'then').kind === 'function')
      return m.call(unknown('an object with a `then` of its own is not modelled'), [form]);
    if (!settled) return form;
    // A callback that has yet to run may be the one that resolves it.
    while (settled.length === 0 && m.jobs.length > 0) m.jobs.shift()?.();
    if (m.thrown) m.only(not(any(settled.map(({ when }) => when))), () => m.fail());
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
  const { promise, resolve, reject } = newPromise(m, at);
  m.call(executor, [
    native(m, (_, [value = UNDEFINED]) => (resolve(value), UNDEFINED)),
    native(m, () => (reject(), UNDEFINED)),
  ]);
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
