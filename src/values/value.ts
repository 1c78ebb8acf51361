// The evaluator's values. chain.ts and hook.ts add the fields that tie them to webpack-chain and to hosts.
import type { Origin } from '../source/source-file.js';
import { ALWAYS, type Guard } from './guard.js';

export type Value = Definite | Choice;
export type Definite = Primitive | RegExpValue | ObjectValue | ArrayValue | FunctionValue | External | Unknown;
export type PrimitiveData = string | number | boolean | null | undefined;

interface Located {
  /** The expression that made the value: a literal, a call, a concatenation. */
  origin?: Origin;
}

export interface Primitive extends Located {
  kind: 'primitive';
  value: PrimitiveData;
  /** For the result of `require.resolve` on a package: its argument. */
  request?: string;
}

export interface RegExpValue extends Located {
  kind: 'regexp';
  value: RegExp;
}

/** Where an entry is written. */
export interface Site extends Origin {
  /**
   * `property`: the node is a property or method of an object literal.
   * `assignment`: the node is `a.b = value`.
   * `element`: the node is an item of an array literal, or an argument of `push`, `concat` and their like.
   * `chain`: the node is a call of a fluent API, such as `.test(value)`.
   */
  kind: 'property' | 'assignment' | 'element' | 'chain';
}

/** A property of an object or an item of an array. Copies (spreads, merges) keep the site. */
export interface Entry {
  /** Empty for an array item. */
  key: string;
  value: Value;
  /** When the entry is there. NEVER for a property that was overwritten or deleted. */
  when: Guard;
  site?: Site;
  /** An array item that stands for any number of items that cannot be seen. */
  spread?: boolean;
  /** When an array item is there more than once, because code that added it ran again. */
  again?: Guard;
  /** An array item that was never set, which `forEach` and its like skip. */
  isHole?: boolean;
  /** When code that cannot be read has replaced the value. */
  doubt?: Doubt;
  /** The name that a fluent API gave an array item. */
  name?: string;
}

export interface Doubt {
  when: Guard;
  value: Unknown | External;
  /** It stands for the environment or the command line, so `when` is a plain branch. */
  isInput?: boolean;
}

/** The calls that were under way when a value was made, innermost first. */
export interface CallTrail {
  call: Origin;
  outer?: CallTrail;
}

/** Behaviour that a model attaches to an object: promises, maps, fluent APIs. */
export interface Model {
  name: string;
  /** Consulted for keys that the object lacks. */
  member(key: string): Value | undefined;
  items?(): Entry[];
  /** Differs once items have come or gone. */
  version?(): unknown;
  /** Hears that unseen code may change the object, and gives the values that it holds. */
  lose?(doubt: Doubt): Value[];
  /** For an object that can also be called. */
  call?: FunctionValue['invoke'];
}

export interface Container extends Located {
  /** The branch in which it was made. Its entries need not repeat this condition. */
  born: Guard;
  via?: CallTrail;
  /** For a literal: what it spreads. */
  spreads?: Value[];
}

export interface ObjectValue extends Container {
  kind: 'object';
  /** Every write to each key, in order. At most one holds at a time. */
  entries: Map<string, Entry[]>;
  /** Where keys that cannot be seen come from. */
  rest?: Doubt;
  /** For the result of a merge or of `Object.assign`: what went into it, in order. */
  parts?: { value: ObjectValue; when: Guard }[];
  /** The order of its keys differs between branches. */
  isUnordered?: boolean;
  /** Holds its own keys that are not enumerable, so that nothing which lists or copies keys meets them. */
  hidden?: ObjectValue;
  prototype?: ObjectValue;
  /** It does not inherit from `Object.prototype`. */
  isBare?: boolean;
  model?: Model;
}

export interface ArrayValue extends Container {
  kind: 'array';
  items: Entry[];
  /** It only behaves like an array in some ways. */
  like?: 'arguments';
  /** Keys other than indexes, such as a match's `groups`. */
  properties?: ObjectValue;
  /** For the result of `concat`, `filter` or a merge: the arrays it was made from, in order. */
  parts?: { value: ArrayValue; when: Guard }[];
}

export interface Invocation {
  self?: Value;
  isNew?: boolean;
  /** A subclass's `super()`, which brings its own `self`. */
  isSuper?: boolean;
  /** The call expression, when there is one. */
  at?: Origin;
  /** The arguments as list items, with their sites and conditions. */
  items?: Entry[];
  /** Nothing reads the result. */
  discarded?: boolean;
}

export interface FunctionValue extends Located {
  kind: 'function';
  /** Evaluates the body statically. `origin` is missing for a built-in. */
  invoke(args: Value[], invocation?: Invocation): Value;
  /** Whether a call with these arguments is sure to throw. Missing for a built-in. */
  throwsWith?(args: Value[]): boolean;
  properties?: ObjectValue;
  /** Marks an accessor: reading the property gives the result of calling it. */
  isGetter?: boolean;
}

/** What is shared by every mention of one unknown thing, so that two tests of it agree. */
export interface Identity {
  /** As it would be written, such as `process.env.CI`. */
  name: string;
  /** It comes from the environment or the command line. */
  isInput?: boolean;
  /** Why the result of a package's call may no longer be what the call gave. */
  changed?: string;
  truthy?: Guard;
  equals?: Map<PrimitiveData, Guard>;
  derived?: Map<string, Identity>;
  /** All that settles it, where that is known: values, and texts that say what was done to them. */
  madeOf?: (Value | string)[];
  /** Tells when it was made. */
  serial?: number;
}

/** Something from a package, kept symbolic. */
export interface External extends Located {
  kind: 'external';
  /** The package's name, such as `webpack`. */
  package: string;
  /** As required, such as `webpack/lib/DefinePlugin`. */
  request: string;
  /** Members read since the import or since `owner`, such as `['optimize', 'UglifyJsPlugin']`. Never a leading `default`. */
  path: string[];
  /** Set when this is the result of a call or of `new`. Its `path` is then empty. */
  call?: { callee: External; args: Value[]; isNew: boolean };
  /** The call result that `path` starts from, as in `plugin.extract`. */
  owner?: External;
  /** The `require` call or import declaration. */
  importedAt?: Origin;
  identity: Identity;
}

export interface Unknown extends Located {
  kind: 'unknown';
  /** Completes "cannot be known: …". */
  reason: string;
  identity: Identity;
  /** For a string with holes, its pieces in order. */
  pieces?: (string | Unknown | External)[];
  /** It is the text that `JSON.stringify` made. */
  isJson?: boolean;
  /** For the result of calling something unknown, the arguments. */
  args?: Value[];
  /** Marks what a host such as Next.js supplies: its name. */
  host?: string;
}

export interface Option<T = Definite> {
  value: T;
  when: Guard;
}

/** Values under conditions that exclude one another. */
export interface Choice extends Located {
  kind: 'choice';
  options: Option[];
}

export const UNDEFINED: Primitive = { kind: 'primitive', value: undefined };

export const primitive = (value: PrimitiveData, origin?: Origin): Primitive => ({ kind: 'primitive', value, origin });

let lastSerial = 0;

/** Unknowns made from now on have a greater `serial`. */
export const newestSerial = (): number => lastSerial;

export function unknown(reason: string, origin?: Origin, name?: string): Unknown {
  const written = name ?? origin?.file.slice(origin.node).replace(/\s+/g, ' ') ?? 'a value';
  return {
    kind: 'unknown',
    reason,
    origin,
    identity: { name: written.length > 60 ? `${written.slice(0, 59)}…` : written, serial: ++lastSerial },
  };
}

/** Something that the person who runs the build chooses. */
export function input(name: string, reason = 'it depends on the command line'): Unknown {
  return { kind: 'unknown', reason, identity: { name, isInput: true } };
}

export function newObject(origin?: Origin, born = ALWAYS): ObjectValue {
  return { kind: 'object', entries: new Map(), origin, born };
}

export function newArray(items: Entry[], origin?: Origin, born = ALWAYS): ArrayValue {
  return { kind: 'array', items, origin, born };
}

/** An item of an array that is written nowhere. */
export const itemOf = (value: Value, when = ALWAYS): Entry => ({ key: '', value, when });

/** Whether nothing is known of what the value holds. */
export const isOpaque = (value: Value): value is Unknown | External =>
  value.kind === 'unknown' || value.kind === 'external';

export const isNullish = (value: Value): boolean => value.kind === 'primitive' && value.value == null;

/** Completes "It cannot be known, because …". */
export function reasonOf(value: Unknown | External): string {
  return value.kind === 'unknown' ? value.reason : `it comes from the package ${value.package}`;
}
