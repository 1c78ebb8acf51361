// The kit for models of built-ins and packages.
import type { Origin } from '../source/source-file.js';
import { ALWAYS, LimitExceeded } from '../values/guard.js';
import { fromPlain, NOT_PLAIN, toPlain } from '../values/plain.js';
import { type Definite, type FunctionValue, type Invocation, UNDEFINED, unknown, type Value } from '../values/value.js';
import { LIMITS } from './limits.js';
import { type Machine, OutOfSteps } from './machine.js';
import { unknownFrom } from './operators.js';

export type Builtin = (m: Machine, args: Value[], call: Invocation) => Value;

/** Thrown by a package's model, before it has changed anything, for a call that it cannot follow. */
export class NotModelled extends Error {}

export function native(m: Machine, builtin: Builtin): FunctionValue {
  return { kind: 'function', invoke: (args, call = {}) => builtin(m, args, call) };
}

/** Only own keys count, so `constructor` and `__proto__` never reach the real ones. */
export function lookUp<T>(table: Record<string, T>, key: string): T | undefined {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

/** Runs `run` for each combination of the forms that `values` can take. */
export function eachCombination(m: Machine, values: Value[], run: (values: Definite[]) => Value): Value {
  const at = values.findIndex((value) => value.kind === 'choice');
  if (at < 0) return run(values as Definite[]);
  m.spend(values.length);
  return m.each(values[at] as Value, (value) => eachCombination(m, values.with(at, value), run));
}

/** Applies a pure function of ours to arguments that are plain data. An error that it throws is the config's. */
export function compute(
  m: Machine,
  values: Value[],
  at: Origin | undefined,
  run: (...data: never[]) => unknown,
): Value {
  return eachCombination(m, values, (forms) => {
    const data = forms.map(toPlain);
    if (data.includes(NOT_PLAIN)) return mayFail(m, forms, at);
    let result: unknown;
    try {
      result = run(...(data as never[]));
    } catch (error) {
      if (error instanceof OutOfSteps) throw error;
      if (error instanceof LimitExceeded) return mayFail(m, [unknown(error.message)], at);
      m.throw(unknown('it was thrown', at));
      return unknown(`it throws: ${(error as Error).message}`, at);
    }
    const size = typeof result === 'string' || Array.isArray(result) ? result.length : 0;
    m.steps += typeof result === 'string' ? size >> 8 : size;
    if (typeof result === 'string' ? !m.affordsText(size) : size > LIMITS.arrayLength)
      return unknown('it is too long', at);
    return fromPlain(result, at);
  });
}

/** The result of an operation on something unknown, which inside a `try` may also throw. */
export function mayFail(m: Machine, inputs: Value[], at: Origin | undefined): Value {
  const result = unknownFrom(inputs, at);
  m.mayThrow(result.identity.name);
  return result;
}

export const pure =
  (run: (...data: never[]) => unknown): Builtin =>
  (m, args, { at, items }) => {
    if (!items?.some(({ when }) => when !== ALWAYS)) return compute(m, args, at, run);
    // A spread of conditional items leaves `undefined` for the arguments that are not there.
    return eachCombination(m, args, (forms) =>
      compute(m, forms.slice(0, forms.findLastIndex((form) => form !== UNDEFINED) + 1), at, run),
    );
  };
