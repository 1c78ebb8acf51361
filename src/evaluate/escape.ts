// What happens to values when evaluation loses sight of them.
import type { Node } from '@babel/types';
import type { Origin } from '../source/source-file.js';
import { choose, optionsOf } from '../values/choice.js';
import { read } from '../values/entries.js';
import {
  ALWAYS,
  and,
  any,
  type Guard,
  implies,
  LimitExceeded,
  NEVER,
  newFact,
  not,
  or,
  possibly,
} from '../values/guard.js';
import { noteChange } from '../values/twins.js';
import {
  type ArrayValue,
  type Definite,
  type Doubt,
  type Entry,
  type ObjectValue,
  unknown,
  type Unknown,
  type Value,
} from '../values/value.js';
import { type Mention, mentionsIn } from './free-names.js';
import { LIMITS } from './limits.js';
import { type Machine, OutOfSteps, reasonFor } from './machine.js';
import { assignBinding, type Scope } from './scope.js';

export interface Code {
  node: Node;
  scope: Scope;
}

/** One occasion on which things may have been changed. What is written stays visible, under one `outside` fact. */
class Loss {
  readonly #pending = new Set<Value>();
  #when?: Guard;
  #model?: Unknown;

  constructor(
    readonly m: Machine,
    readonly reason: string,
    readonly at?: Origin,
  ) {
    m.trace?.lose(reason, m.when, at);
  }

  get when(): Guard {
    return (this.#when ??= and(this.m.when, newFact('outside', this.reason)));
  }

  /** Each place gets an unknown of its own, or tests of two places would seem to agree. */
  unknown(name?: string): Unknown {
    this.#model ??= unknown(this.reason, this.at);
    return { ...this.#model, identity: { name: name ?? this.#model.identity.name } };
  }

  /** Everything that can be reached from `values`, through the variables of functions too. */
  all(values: Value[]): void {
    for (const value of values) this.#pending.add(value);
    for (const value of this.#pending) {
      this.m.steps += 1;
      for (const option of optionsOf(value, this.m.when)) {
        if (option.value === value) this.#one(value);
        else this.#pending.add(option.value);
      }
    }
  }

  /** Queues what some code can reach. With `isDeep` false, only the functions that it may call. */
  assignments({ node, scope }: Code, when: () => Guard, isDeep: boolean, seen = new Set([node])): void {
    for (const mention of mentionsIn(node)) {
      const { name, keys, isTarget } = mention;
      const binding = name === 'this' ? { value: scope.frame.self, born: ALWAYS } : this.m.bindingOf(name, scope);
      if (isDeep) this.#reach(binding.value, mention, 0);
      if (isTarget && keys.length === 0) {
        // What it held can now be changed through an unknown.
        if (optionsOf(binding.value).some(({ value }) => value.kind === 'object' || value.kind === 'array'))
          this.#pending.add(binding.value);
        assignBinding(binding, this.unknown(name), when());
      }
      const callee = keys.reduce((owner, key) => (owner.kind === 'object' ? read(owner, key) : owner), binding.value);
      for (const { value } of optionsOf(callee)) {
        const closure = value.kind === 'function' ? this.m.closures.get(value) : undefined;
        if (closure && !seen.has(closure.node)) this.assignments(closure, when, isDeep, seen.add(closure.node));
      }
    }
  }

  #covers(old: Doubt | undefined): old is Doubt {
    return old !== undefined && implies(this.m.when, possibly(old.when));
  }

  #widen(old: Doubt | undefined): Doubt {
    const value = this.unknown();
    if (old?.value.kind === 'unknown') value.host = old.value.host;
    return old && this.#covers(old) && !old.isInput ? old : { value, when: or(old?.when ?? NEVER, this.when) };
  }

  #doubted = (entry: Entry): Entry => {
    this.#pending.add(entry.value);
    const doubt = this.#widen(entry.doubt);
    return doubt === entry.doubt ? entry : { ...entry, doubt };
  };

  keys(object: ObjectValue, keys: Iterable<string>): void {
    if (object === this.m.shared.get('process.env') || object === this.m.shared.get('process')) return;
    noteChange(object);
    for (const key of keys) {
      const entries = object.entries.get(key);
      if (entries) object.entries.set(key, entries.map(this.#doubted));
      else if (object.hidden?.entries.has(key)) this.#hidden(object.hidden);
    }
    object.rest = this.#widen(object.rest);
  }

  #hidden({ entries }: ObjectValue): void {
    for (const [key, writes] of entries) if (key !== '__esModule') entries.set(key, writes.map(this.#doubted));
  }

  #one(value: Definite): void {
    if (value.kind === 'array') {
      noteChange(value);
      const last = value.items.at(-1);
      const isMarked = last?.spread && this.#covers(last.doubt) && implies(this.m.when, possibly(last.when));
      value.items = value.items.map(this.#doubted);
      const marker = isMarked ? undefined : this.#widen(undefined);
      if (marker) value.items.push({ key: '', spread: true, ...marker, doubt: marker });
    } else if (value.kind === 'object') {
      this.keys(value, value.entries.keys());
      for (const held of value.model?.lose?.(this.#widen(undefined)) ?? []) this.#pending.add(held);
      if (value.hidden) this.#hidden(value.hidden);
      for (let { prototype } = value; prototype; { prototype } = prototype)
        for (const part of [prototype, prototype.hidden])
          for (const [inherited] of part?.entries.values() ?? []) if (inherited) this.#pending.add(inherited.value);
    } else if (value.kind === 'function') {
      const closure = this.m.closures.get(value);
      if (closure) this.assignments(closure, () => this.when, true);
      if (value.properties && value.origin) this.#pending.add(value.properties);
    } else if (value.kind === 'external' && value.call) {
      value.identity.changed ??= this.reason;
    }
  }

  /** `paths.src` reaches only that key of `paths`, unless it is a method. */
  #reach(values: Value, mention: Mention, depth: number): void {
    const key = mention.keys[depth];
    const isLast = depth === mention.keys.length - 1;
    for (const { value } of optionsOf(values)) {
      if (key === undefined || value.kind !== 'object' || value.model) {
        if (key !== 'length' || mention.isTarget) this.#pending.add(value);
      } else if (isLast && mention.isTarget) {
        this.keys(value, [key]);
      } else {
        const inner = read(value, key);
        if (optionsOf(inner).some((option) => usesThis(option.value))) this.#pending.add(value);
        this.#reach(inner, mention, depth + 1);
      }
    }
  }
}

const usesThis = ({ kind, origin }: Definite): boolean =>
  kind === 'function' && origin !== undefined && /\bthis\b/.test(origin.file.slice(origin.node));

/** Marks everything reachable from `values` as possibly changed. */
export function escape(m: Machine, values: Value[], reason: string, at?: Origin): void {
  new Loss(m, reason, at).all(values);
}

/**
 * For forms that cannot be joined. Past the limit, only those of the first and the last branch stay: between them
 * they usually hold all that is written.
 */
export function withFewForms(m: Machine, value: Value, at?: Origin): Value {
  if (value.kind !== 'choice' || value.options.length <= LIMITS.forms) return value;
  const reason = `it has more than ${LIMITS.forms} possible values`;
  const dropped = value.options.slice(1, -1);
  const kept = value.options.toSpliced(1, dropped.length);
  const when = not(any(kept.map((option) => option.when)));
  const running = m.when;
  m.when = when;
  escape(m, [value], reason, at);
  m.when = running;
  return choose(
    kept.toSpliced(1, 0, {
      value: dropped.some((each) => each.value.kind === 'object' || each.value.kind === 'array')
        ? m.giveUp(reason, at, true)
        : unknown(reason, at),
      when,
    }),
  );
}

/** Gives up on the variables that `node` and the functions it names assign. With `deep`, also on all that they can reach. */
export function forget(m: Machine, node: Node, scope: Scope, reason: string, deep: boolean): void {
  const loss = new Loss(m, reason, { file: scope.file, node });
  loss.assignments({ node, scope }, () => m.when, deep);
  loss.all([]);
}

/** For `eval` and `with`, which can name any variable. */
export function forgetScope(m: Machine, scope: Scope, reason: string, at: Origin): void {
  const loss = new Loss(m, reason, at);
  for (const [name, binding] of scope.visible()) {
    loss.all([binding.value]);
    assignBinding(binding, loss.unknown(name), loss.when);
  }
}

export const UNKNOWN_ROUNDS = 'it is changed by code that runs an unknown number of times';

/** Whether the code that is running may run again on this same container. */
export const isRepeatedFor = (m: Machine, { born }: ObjectValue | ArrayValue): boolean =>
  m.repeating !== undefined && !implies(born, m.repeating);

/** Doubts what one round wrote into something older, since a later round may write something else. */
export function doubtIfRepeated(m: Machine, container: ObjectValue | ArrayValue, at?: Origin, key?: string): void {
  if (!isRepeatedFor(m, container)) return;
  m.repeatedChanges += 1;
  const loss = new Loss(m, UNKNOWN_ROUNDS, at);
  if (container.kind === 'object' && key !== undefined) loss.keys(container, [key]);
  else loss.all([container]);
}

/** Runs one round of some code, which stands for any of its rounds. Call it on a branch of its own. */
export function anyRound<T>(m: Machine, code: Code | undefined, run: () => T): T {
  const doubtVariables = (isDeep = false): void => {
    const loss = code && new Loss(m, UNKNOWN_ROUNDS, { file: code.scope.file, node: code.node });
    if (code) loss?.assignments(code, () => loss.when, isDeep);
    loss?.all([]);
  };
  const { repeating, repeatedChanges, skippedArms } = m;
  m.repeating = m.when;
  doubtVariables();
  try {
    const result = run();
    // What this round has changed may send a later one down a branch that this one did not take.
    doubtVariables(m.repeatedChanges > repeatedChanges && m.skippedArms > skippedArms);
    return result;
  } finally {
    m.repeating = repeating;
  }
}

export const codeOf = (m: Machine, value: Value): Code | undefined =>
  value.kind === 'function' ? m.closures.get(value) : undefined;

/** Runs a call or a loop. Past a limit its result is unknown, and so is whatever it could have changed. */
export function withinLimits(m: Machine, node: Node, scope: Scope, args: Value[], run: () => Value): Value {
  const { when, depth, trail, thrown, trusting, steps } = m;
  let reason = 'it takes too many steps to work out';
  try {
    if (!m.abandoned.has(node)) return run();
  } catch (error) {
    if (!(error instanceof LimitExceeded || error instanceof RangeError)) throw error;
    // The blame goes to the innermost call or loop that used a large share of the steps.
    const blameless = error instanceof OutOfSteps && m.steps - steps < LIMITS.steps / 2;
    if (blameless && depth > 0) throw error;
    Object.assign(m, { when, depth, trail, thrown, trusting });
    reason = reasonFor(error);
    m.abandon(node);
  }
  const at = { file: scope.file, node };
  forget(m, node, scope, reason, true);
  escape(m, args, reason, at);
  m.mayThrow('code that is past a limit');
  return m.giveUp(reason, at);
}
