// What happens to values when evaluation loses sight of them.
import type { Node } from '@babel/types';
import type { Origin } from '../source/source-file.js';
import { namesIn, walk } from '../source/syntax.js';
import { optionsOf } from '../values/choice.js';
import { and, LimitExceeded, newFact, or } from '../values/guard.js';
import { type Doubt, type Entry, unknown, type Value } from '../values/value.js';
import { LIMITS } from './limits.js';
import { type Machine, OutOfSteps } from './machine.js';
import { assignBinding, type Scope } from './scope.js';

/** Marks everything reachable from `values` as possibly changed. What is written there stays visible. */
export function escape(m: Machine, values: Value[], reason: string, at?: Origin): void {
  let doubt: Doubt | undefined;
  const current = (): Doubt =>
    (doubt ??= { when: and(m.when, newFact('outside', reason)), value: unknown(reason, at) });
  const widen = (old: Doubt | undefined): Doubt => (old ? { ...old, when: or(old.when, current().when) } : current());
  const pending = new Set(values);
  const doubted = (entry: Entry): Entry => {
    pending.add(entry.value);
    return entry.doubt && !m.when.test ? entry : { ...entry, doubt: widen(entry.doubt) };
  };
  for (const value of pending) {
    if (value.kind === 'choice') {
      for (const option of optionsOf(value, m.when)) pending.add(option.value);
    } else if (value.kind === 'array') {
      const marked = value.items.at(-1)?.spread && value.items.at(-1)?.doubt && !m.when.test;
      value.items = value.items.map(doubted);
      if (!marked) value.items.push({ key: '', spread: true, ...current(), doubt: current() });
    } else if (value.kind === 'object' && value !== m.shared.get('process.env') && value !== m.shared.get('process')) {
      for (const [key, entries] of value.entries) value.entries.set(key, entries.map(doubted));
      value.rest = widen(value.rest);
    }
    m.steps += 1;
  }
}

/** Gives up on the variables that `node` assigns. With `deep`, also on all that it, and the functions it names, can reach. */
export function forget(m: Machine, node: Node, scope: Scope, reason: string, deep: boolean): void {
  const reachable: Value[] = [];
  const pending = new Map([[node, scope]]);
  for (const [code, where] of pending) {
    walk(code, (inner) => {
      const target =
        inner.type === 'AssignmentExpression'
          ? inner.left
          : inner.type === 'UpdateExpression'
            ? inner.argument
            : undefined;
      for (const name of namesIn(target)) {
        const binding = where.find(name);
        if (!binding) continue;
        reachable.push(binding.value);
        assignBinding(binding, unknown(reason, { file: where.file, node: inner }, name), m.when);
      }
      const value = deep && inner.type === 'Identifier' ? where.find(inner.name)?.value : undefined;
      if (!value) return;
      reachable.push(value);
      const closure = value.kind === 'function' ? m.closures.get(value) : undefined;
      if (closure && !pending.has(closure.node)) pending.set(closure.node, closure.scope);
    });
  }
  if (deep) escape(m, reachable, reason, { file: scope.file, node });
}

/** Runs a call or a loop. Past a limit its result is unknown, and so is whatever it could have changed. */
export function withinLimits(m: Machine, node: Node, scope: Scope, args: Value[], run: () => Value): Value {
  const { when, depth, trail, thrown, steps } = m;
  let reason = 'it takes too many steps to work out';
  try {
    if (!m.abandoned.has(node)) return run();
  } catch (error) {
    if (!(error instanceof LimitExceeded || error instanceof RangeError)) throw error;
    // The blame goes to the innermost call or loop that used a large share of the steps.
    const blameless = error instanceof OutOfSteps && m.steps - steps < LIMITS.steps / 2;
    if (blameless && depth > 0 && m.abandoned.size <= LIMITS.overruns) throw error;
    Object.assign(m, { when, depth, trail, thrown });
    reason = error instanceof LimitExceeded ? error.message : 'it is nested too deeply';
    m.abandon(node);
  }
  const at = { file: scope.file, node };
  forget(m, node, scope, reason, true);
  escape(m, args, reason, at);
  return unknown(reason, at);
}
