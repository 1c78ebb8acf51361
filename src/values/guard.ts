// A guard says under which unknown facts something holds. Guards are reduced ordered binary decision
// diagrams, so equal conditions are the same object and a contradiction is always NEVER.
import { work } from './work.js';

export interface Fact {
  /**
   * `branch`: a test in the config, such as an environment variable.
   * `doubt`: whether a rule's condition matches, when that cannot be worked out.
   * `outside`: whether code that cannot be read has changed a value.
   */
  kind: 'branch' | 'doubt' | 'outside';
  text: string;
  opposite: string;
  /** The guard that `text` describes. It involves other facts when this one excludes them. */
  meaning: Guard;
  /** It is about the environment or the command line. */
  isInput?: boolean;
  order: number;
  nodes: Map<Pair, Guard>;
}

export interface Guard {
  readonly id: number;
  readonly test?: { fact: Fact; yes: Guard; no: Guard };
  negation?: Guard;
  /** What `asWritten` gave. */
  written?: Guard;
  /** What `and` gave with other guards. An evaluation asks the same few hundred questions over and over. */
  conjunctions?: Map<Guard, Guard>;
}

export const ALWAYS: Guard = {
  id: 1,
  test: undefined,
  negation: undefined,
  written: undefined,
  conjunctions: undefined,
};
export const NEVER: Guard = { id: 0, test: undefined, negation: ALWAYS, written: undefined, conjunctions: undefined };
ALWAYS.negation = NEVER;

/** Thrown when work runs past a limit; whoever catches it makes the value unknown. */
export class LimitExceeded extends Error {}

const MAX_NODES_PER_OPERATION = 5_000;
const MAX_CONJUNCTIONS = 256;
let lastId = 1;

/** A new unknown fact, which can only hold where `within` does. */
export function newFact(kind: Fact['kind'], text: string, opposite = `not (${text})`, within = ALWAYS): Guard {
  const fact: Fact = { kind, text, opposite, meaning: NEVER, order: ++lastId, nodes: new Map() };
  return (fact.meaning = decide(fact, within, NEVER));
}

/** Facts made from now on have a greater `order`. */
export const newestOrder = (): number => lastId;

type Pair = number | string;
const SMALL_ID = 2 ** 26;

/** A key for two guards. Numbers are quicker to look up, and are exact while both ids fit into one. */
const pairOf = (a: Guard, b: Guard): Pair =>
  a.id < SMALL_ID && b.id < SMALL_ID ? a.id * SMALL_ID + b.id : `${a.id},${b.id}`;

function decide(fact: Fact, yes: Guard, no: Guard): Guard {
  if (yes === no) return yes;
  const key = pairOf(yes, no);
  let guard = fact.nodes.get(key);
  // Every field is set from the start, so that the engine sees one shape.
  if (!guard)
    fact.nodes.set(
      key,
      (guard = {
        id: ++lastId,
        test: { fact, yes, no },
        negation: undefined,
        written: undefined,
        conjunctions: undefined,
      }),
    );
  return guard;
}

export function not(guard: Guard): Guard {
  if (!guard.negation && guard.test) {
    guard.negation = decide(guard.test.fact, not(guard.test.yes), not(guard.test.no));
    guard.negation.negation = guard;
  }
  return guard.negation as Guard;
}

export function and(a: Guard, b: Guard, known?: Map<Pair, Guard>): Guard {
  if (a === b || b === ALWAYS) return a;
  if (a === ALWAYS) return b;
  if (!a.test || !b.test || a.negation === b) return NEVER;
  let result = a.conjunctions?.get(b);
  if (result) return result;
  if (!known) {
    result = and(a, b, new Map());
    if (!a.conjunctions || a.conjunctions.size >= MAX_CONJUNCTIONS) a.conjunctions = new Map();
    a.conjunctions.set(b, result);
    return result;
  }
  const key = pairOf(a, b);
  result = known.get(key);
  if (!result) {
    work.done += 1;
    if (known.size > MAX_NODES_PER_OPERATION) throw new LimitExceeded('too many branches depend on one another');
    const fact = a.test.fact.order > b.test.fact.order ? a.test.fact : b.test.fact;
    const left = a.test.fact === fact ? a.test : undefined;
    const right = b.test.fact === fact ? b.test : undefined;
    result = decide(fact, and(left?.yes ?? a, right?.yes ?? b, known), and(left?.no ?? a, right?.no ?? b, known));
    known.set(key, result);
  }
  return result;
}

export const or = (a: Guard, b: Guard): Guard => (a === NEVER ? b : b === NEVER ? a : not(and(not(a), not(b))));
/** The branches of `a` on which `b` does not hold. */
export const unless = (a: Guard, b: Guard): Guard => and(a, not(b));
/** Whether `b` holds wherever `a` does. */
export const implies = (a: Guard, b: Guard): boolean => a === b || b === ALWAYS || unless(a, b) === NEVER;
/** Whether both hold on some branch. */
export const overlaps = (a: Guard, b: Guard): boolean => and(a, b) !== NEVER;
export const guardOf = (holds: boolean): Guard => (holds ? ALWAYS : NEVER);
export const all = (guards: Guard[]): Guard => guards.reduce((a, b) => and(a, b), ALWAYS);
export const any = (guards: Guard[]): Guard => guards.reduce((a, b) => or(a, b), NEVER);

/** The guard if code that cannot be read leaves the config as it is written. */
export function asWritten(guard: Guard): Guard {
  if (!guard.test) return guard;
  const { fact, yes, no } = guard.test;
  return (guard.written ??= fact.kind === 'outside' ? asWritten(no) : decide(fact, asWritten(yes), asWritten(no)));
}

/** The facts that a guard depends on, oldest first. */
export function factsOf(guard: Guard): Fact[] {
  const seen = new Set([guard]);
  const facts = new Set<Fact>();
  for (const { test } of seen) {
    if (!test) continue;
    facts.add(test.fact);
    seen.add(test.yes).add(test.no);
  }
  return [...facts].sort((a, b) => a.order - b.order);
}

const isNoBranch = (fact: Fact): boolean => fact.kind !== 'branch';

/** The branches on which a guard holds whatever the truth of some facts: by default, of its doubts and of outside changes. */
export function surely(guard: Guard, isOpen = isNoBranch, known?: Map<Guard, Guard>): Guard {
  if (!guard.test) return guard;
  known ??= new Map();
  let result = known.get(guard);
  if (!result) {
    const { fact } = guard.test;
    const [yes, no] = [surely(guard.test.yes, isOpen, known), surely(guard.test.no, isOpen, known)];
    known.set(guard, (result = isOpen(fact) ? and(yes, no) : decide(fact, yes, no)));
  }
  return result;
}

/** The branches on which a guard can hold. */
export const possibly = (guard: Guard, isOpen = isNoBranch): Guard => not(surely(not(guard), isOpen));
