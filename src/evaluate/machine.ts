// The state of one evaluation. Both sides of an unknown test run, one after the other, on the same
// variables and objects: `when` says which branch is running, and every write holds only there.
import type { Node } from '@babel/types';
import { stoppedShort } from '../source/limits.js';
import type { Origin, SourceFile } from '../source/source-file.js';
import { textOf } from '../source/syntax.js';
import type { Workspace } from '../source/workspace.js';
import { choose, nullishness, optionsOf, whenValue } from '../values/choice.js';
import { write } from '../values/entries.js';
import { ALWAYS, and, type Guard, implies, LimitExceeded, NEVER, newFact, or, unless } from '../values/guard.js';
import {
  type ArrayValue,
  type CallTrail,
  type Definite,
  type Entry,
  type External,
  type FunctionValue,
  type Identity,
  isOpaque,
  newArray,
  newObject,
  type ObjectValue,
  type Option,
  UNDEFINED,
  unknown,
  type Unknown,
  type Value,
} from '../values/value.js';
import { work } from '../values/work.js';
import { mayHoldConfig } from './config-shape.js';
import type { EvaluateOptions, ExternalCall, HostRuleChange, Lookup, Test, Throw } from './evaluation.js';
import { LIMITS } from './limits.js';
import type { Binding, Scope } from './scope.js';
import type { Trace } from './trace.js';

/** The parts of the interpreter that call one another. Going through this keeps imports pointing one way. */
export interface Interpreter {
  evaluate(m: Machine, node: Node, scope: Scope): Value;
  /** Runs the body of a function or module, declarations hoisted. */
  runBody(m: Machine, statements: Node[], scope: Scope): void;
  call(m: Machine, callee: Value, args: Value[], invocation?: Parameters<FunctionValue['invoke']>[1]): Value;
  member(m: Machine, owner: Value, key: string, at?: Origin): Value;
  global(m: Machine, name: string): Value;
  require(m: Machine, request: Value, from: Origin): Value;
}

const MAX_TESTS = 2_000;

/** The branches on which an object takes no new keys, loses none, and changes none. */
export interface Locks {
  closed: Guard;
  sealed: Guard;
  frozen: Guard;
  readOnly: Map<string, Guard>;
  /** The keys that cannot be deleted or defined again. */
  fixed: Map<string, Guard>;
}

export class OutOfSteps extends LimitExceeded {}

export const reasonFor = (error: LimitExceeded | RangeError): string =>
  error instanceof LimitExceeded ? error.message : 'it is nested too deeply';

export class Machine {
  when = ALWAYS;
  /** Branches that end in an uncaught error, and so never reach webpack. */
  fatal = NEVER;
  /** What was thrown inside the innermost `try`. */
  thrown?: Option<Value>[];
  /** Inside a file that a `try` requires, packages are taken to be installed and to work. */
  trusting = false;
  /** The branch on which one round of some code stands for any number of them. */
  repeating?: Guard;
  /** Why the evaluation as a whole may have gone astray. */
  unsure?: string;
  uncaught = 0;
  hasGetters = false;
  trail?: CallTrail;
  depth = 0;
  importDepth = 0;
  /** Counts of the changes that one round has made for any number of them, and of the arms that tests have ruled out. */
  repeatedChanges = 0;
  skippedArms = 0;
  steps = 0;
  /** Promise callbacks that have yet to run. */
  readonly jobs: (() => void)[] = [];
  readonly files = new Set<SourceFile>();
  readonly calls: ExternalCall[] = [];
  readonly tests: Test[] = [];
  readonly throws: Throw[] = [];
  readonly locks = new Map<ObjectValue | ArrayValue, Locks>();
  readonly builtinPrototypes = new Set<Value>();
  /** The files and folders that the config writes to or removes, which may then differ from those on the disk. */
  readonly written: string[] = [];
  readonly lookups = new Map<Node, Lookup>();
  readonly references: External[] = [];
  readonly objects: ObjectValue[] = [];
  readonly hostRuleChanges: HostRuleChange[] = [];
  readonly modules = new Map<string, Option<ObjectValue>[]>();
  /** Globals and package roots, made on first use. */
  readonly shared = new Map<string, Value>();
  /** What the config has written to things that cannot be known. */
  readonly overlays = new Map<Identity, ObjectValue>();
  /** The latest containers that each package was given. It may have kept them. */
  readonly handed = new Map<string, Value[]>();
  readonly closures = new Map<FunctionValue, { node: Node; scope: Scope }>();
  /** Function bodies and branches that have run, and branches that have been passed over. */
  readonly reached = new Set<Node>();
  readonly passedOver = new Map<Node, Scope>();
  /** Calls and loops that ran out of steps. */
  readonly abandoned = new Set<Node>();
  trace?: Trace;
  #stepLimit: number = LIMITS.steps;
  #workLimit = work.done + LIMITS.work;
  #isFinished = false;
  #characters = 0;

  constructor(
    readonly workspace: Workspace,
    readonly options: EvaluateOptions,
    readonly interpreter: Interpreter,
  ) {}

  evaluate(node: Node, scope: Scope): Value {
    return this.interpreter.evaluate(this, node, scope);
  }

  /** Evaluates a test and remembers it, so that a migration can write the same condition elsewhere. */
  test(node: Node, scope: Scope): Value {
    const value = this.evaluate(node, scope);
    if (this.tests.length < MAX_TESTS)
      this.tests.push({ file: scope.file, node, value, when: this.when, via: this.trail });
    return value;
  }

  call(callee: Value, args: Value[], invocation?: Parameters<FunctionValue['invoke']>[1]): Value {
    return this.interpreter.call(this, callee, args, invocation);
  }

  member(owner: Value, key: string, at?: Origin): Value {
    return this.interpreter.member(this, owner, key, at);
  }

  /** Counts work. Only calls and loops can repeat, so only they pass this, and straight-line code always finishes. */
  spend(steps = 1): void {
    this.steps += steps;
    if (this.steps > this.#stepLimit || work.done > this.#workLimit)
      throw new OutOfSteps('it takes too many steps to work out');
  }

  /** Counts a new string, and says whether there is room for it. */
  affordsText(length: number): boolean {
    return length <= LIMITS.stringLength && (length <= 1024 || (this.#characters += length) <= LIMITS.characters);
  }

  /** Gives the rest of the config a fresh allowance, a few times over. */
  abandon(node: Node): void {
    this.abandoned.add(node);
    if (this.abandoned.size <= LIMITS.overruns) this.#stepLimit = this.steps + LIMITS.steps;
  }

  /** What stands for code that a limit has cut short. By default its text says whether it may hold a part of a config. */
  giveUp(reason: string, at?: Origin, holdsConfig = !at || mayHoldConfig(textOf(at))): Unknown {
    const where = at ?? [...this.files][0]?.path;
    const next = holdsConfig ? 'Check by hand whatever it adds to the config, or make it simpler.' : undefined;
    // After that, whoever calls a function is told by its result.
    if (where && !this.#isFinished) stoppedShort(where, `This code was not followed to its end: ${reason}.`, next);
    return unknown(reason, at);
  }

  finish(): void {
    this.#isFinished = true;
  }

  /** Each function that the rule matcher calls, after the evaluation has ended, gets an allowance of its own. */
  startCall(): void {
    if (!this.#isFinished || this.depth > 0) return;
    const share = this.abandoned.size <= LIMITS.overruns ? 4 : 400;
    this.#workLimit = work.done + LIMITS.work / share;
    this.#stepLimit = this.steps + LIMITS.steps / share;
  }

  /** A variable's binding. One that nothing declares is a global. */
  bindingOf(name: string, scope: Scope): Binding {
    const declared = scope.find(name);
    if (declared) return declared;
    const { shared } = this;
    const global = (): Value => this.interpreter.global(this, name);
    return {
      born: ALWAYS,
      get value() {
        return global();
      },
      set value(value) {
        shared.set(name, value);
      },
    };
  }

  /** A test as it stands on the current branch: ALWAYS or NEVER if only one side can be taken. */
  decide(test: Guard): Guard {
    if (!test.test) return test;
    const [yes, no] = [and(this.when, test), unless(this.when, test)];
    if (yes === NEVER || no === NEVER) return yes === NEVER ? NEVER : ALWAYS;
    if (this.fatal === NEVER || implies(this.when, this.fatal)) return test;
    return implies(yes, this.fatal) ? NEVER : implies(no, this.fatal) ? ALWAYS : test;
  }

  /** Runs each arm on its own branch, then joins the branches that come out. */
  fork<T>(arms: Option<T>[], run: (arm: T) => Value | void): Value {
    const before = this.when;
    const results: Option<Value>[] = [];
    let after = NEVER;
    for (const { value, when } of arms) {
      this.when = and(before, when);
      if (this.when === NEVER) continue;
      results.push({ value: run(value) ?? UNDEFINED, when });
      after = or(after, this.when);
    }
    this.when = after;
    return results.length === 1 ? (results[0] as Option<Value>).value : choose(results);
  }

  /** Runs `run` for each form that a value can take. */
  each(value: Value, run: (value: Definite) => Value | void): Value {
    if (value.kind !== 'choice') return run(value) ?? UNDEFINED;
    const before = this.when;
    const result = this.fork(optionsOf(value), run);
    // The options need not cover branches on which the value was never made.
    this.when = or(
      this.when,
      value.options.reduce((left, { when }) => unless(left, when), before),
    );
    return result;
  }

  /** Runs `run` only where `test` holds; elsewhere nothing happens. */
  only(test: Guard, run: () => Value | void): Value {
    if (test === ALWAYS) return run() ?? UNDEFINED;
    const skipped = unless(this.when, test);
    const result = this.fork([{ value: undefined, when: test }], run);
    this.when = or(this.when, skipped);
    return result;
  }

  /** An uncaught error only marks its branch as of no interest; evaluation goes on. */
  throw(error: Value, marksBranch = true): void {
    if (this.thrown) {
      this.thrown.push({ value: error, when: this.when });
      this.when = NEVER;
    } else {
      this.uncaught += 1;
      if (error.origin && this.when !== NEVER && this.throws.length < MAX_TESTS)
        this.throws.push({ file: error.origin.file, node: error.origin.node, when: this.when });
      if (marksBranch && this.when !== ALWAYS) this.fatal = or(this.fatal, this.when);
    }
  }

  /** Throws a TypeError or its like. Its branch still counts, since a package may have supplied what seems to be missing. */
  fail(at?: Origin): void {
    this.throw(unknown('it was thrown', at), false);
  }

  /** For an operation that needs an object, or at least something other than `null` and `undefined`. */
  failIfNullish(value: Value, at?: Origin): void {
    const isWatched = this.thrown !== undefined && !this.trusting;
    const missing = whenValue(value, (form) => (isOpaque(form) && !isWatched ? NEVER : nullishness(form)));
    if (missing !== NEVER) this.only(this.decide(missing), () => this.fail(at));
  }

  /** Inside a `try`, code that cannot be read may throw. */
  mayThrow(what: string): void {
    if (!this.thrown || this.trusting) return;
    this.only(newFact('branch', `${what} throws`, `${what} does not throw`), () => this.fail());
  }

  object(origin?: Origin, fields: Record<string, Value> = {}): ObjectValue {
    const object = newObject(origin, this.when);
    object.via = this.trail;
    for (const [key, value] of Object.entries(fields)) write(object, key, value);
    return object;
  }

  array(items: Entry[], origin?: Origin): ArrayValue {
    if (items.length > LIMITS.arrayLength) throw new LimitExceeded('the array is too long');
    this.steps += items.length >> 1;
    const array = newArray(items, origin, this.when);
    array.via = this.trail;
    return array;
  }

  once(name: string, make: () => Value): Value {
    let value = this.shared.get(name);
    if (!value) this.shared.set(name, (value = make()));
    return value;
  }
}
