import type { Origin } from '../source/source-file.js';
import { booleanOf, derive, equalsConstant, nullishness, truthiness, whenValue } from '../values/choice.js';
import { ownPresence, read } from '../values/entries.js';
import { ALWAYS, and, type Guard, guardOf, NEVER, newFact, not, or, unless } from '../values/guard.js';
import { NOT_PLAIN, toPlain } from '../values/plain.js';
import { areTwins } from '../values/twins.js';
import {
  type Definite,
  isNullish,
  isOpaque,
  type ObjectValue,
  primitive,
  type PrimitiveData,
  reasonOf,
  type Unknown,
  unknown,
  type Value,
} from '../values/value.js';
import type { Machine } from './machine.js';

/** An unknown that keeps the reason of the first unknown among `inputs`. */
export function unknownFrom(inputs: Value[], at?: Origin): Unknown {
  const cause = inputs.find(isOpaque);
  return unknown(cause ? reasonOf(cause) : 'it is worked out in a way that is not modelled', at);
}

/** `String(value)`, where that needs no code to run. */
export function textOfValue(value: Definite): string | undefined {
  if (value.kind === 'primitive' || value.kind === 'regexp') return String(value.value);
  if (value.kind === 'object')
    return value.model?.name === 'URL' ? String(toPlain(value.model.member('href') ?? value)) : undefined;
  const data = value.kind === 'array' ? toPlain(value) : NOT_PLAIN;
  return Array.isArray(data) && data.every((item) => item === null || typeof item !== 'object')
    ? data.join()
    : undefined;
}

/** Joins values as text. What cannot be known stays as a hole, so `'css?' + query` still names its loader. */
export function concatenate(m: Machine, parts: Value[], at?: Origin): Value {
  const join = (left: Definite, right: Definite): Value => {
    if (left.kind === 'primitive' && right.kind === 'primitive') {
      const start = String(left.value);
      const end = String(right.value);
      if (start === '' || m.affordsText(start.length + end.length)) return primitive(start + end, at);
      return unknown('the string is too long', at);
    }
    const pieces: NonNullable<Unknown['pieces']> = [];
    for (const piece of piecesOf(left).concat(piecesOf(right))) {
      const last = pieces.at(-1);
      if (typeof piece !== 'string' || typeof last !== 'string') pieces.push(piece);
      else if (last !== '' && !m.affordsText(last.length + piece.length)) return unknown('the string is too long', at);
      else pieces[pieces.length - 1] = last + piece;
    }
    const [first] = pieces;
    if (pieces.length === 1 && typeof first === 'string') return primitive(first, at);
    const holes = pieces.filter((piece) => typeof piece !== 'string');
    return pieces.length > 64 ? unknownFrom(holes, at) : { pieces, ...unknownFrom(holes, at) };
  };
  return parts.reduce(
    (text, part) => m.each(text, (left) => m.each(part, (right) => join(left, right))),
    primitive('', at),
  );
}

function piecesOf(value: Definite): NonNullable<Unknown['pieces']> {
  if (value.kind === 'unknown' && value.pieces) return value.pieces;
  return [isOpaque(value) ? value : (textOfValue(value) ?? unknown('it is an object turned into text', value.origin))];
}

/** The comparison of `includes`, Set and Map, for which NaN equals itself. */
export function sameOrNaN(a: Value, b: Value): Guard {
  const isNaN = (value: Value): Guard =>
    whenValue(value, (form) => guardOf(form.kind === 'primitive' && Number.isNaN(form.value)));
  return or(strictlyEqual(a, b), and(isNaN(a), isNaN(b)));
}

export function strictlyEqual(a: Value, b: Value): Guard {
  return whenValue(a, (left) => whenValue(b, (right) => sameValue(left, right)));
}

function sameValue(a: Definite, b: Definite): Guard {
  if (!isOpaque(a)) {
    if (isOpaque(b)) return sameValue(b, a);
    if ((a.kind === 'object' || a.kind === 'array') && b.kind === a.kind && areTwins(a, b))
      return newFact('branch', 'two versions of a value are the same one');
    return guardOf(a.kind === 'primitive' && b.kind === 'primitive' ? a.value === b.value : a === b);
  }
  if (b.kind === 'primitive') return isClassOrInstance(a) ? NEVER : equalsConstant(a, b.value);
  if (isOpaque(b) && a.identity === b.identity) return guardOf(true);
  const other = isOpaque(b) ? b.identity.name : 'an object';
  return newFact('branch', `${a.identity.name} === ${other}`, `${a.identity.name} !== ${other}`);
}

const isClassOrInstance = (value: Definite): boolean => value.kind === 'external' && value.call?.isNew === true;

function looselyEqual(a: Definite, b: Definite): Guard {
  if (isNullish(a) || isNullish(b)) return and(nullishness(a), nullishness(b));
  if (a.kind === 'primitive' && b.kind === 'primitive') return guardOf(a.value == b.value);
  const [plain, other] = a.kind === 'primitive' ? [a, b] : [b, a];
  const text = isOpaque(other) ? undefined : textOfValue(other);
  if (plain.kind === 'primitive' && text !== undefined) return guardOf(plain.value == text);
  const converts = plain.kind === 'primitive' && (typeof plain.value !== 'string' || !isOpaque(other));
  return converts ? truthiness(unknownFrom([a, b], (isOpaque(a) ? a : b).origin)) : sameValue(a, b);
}

// The operands are any primitives; `number` only satisfies the type checker.
const ARITHMETIC: Record<string, (a: number, b: number) => PrimitiveData> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '>>>': (a, b) => a >>> b,
};

export function binary(m: Machine, operator: string, left: Value, right: Value, at?: Origin): Value {
  if (operator.endsWith('==') || operator === '!=') {
    const equal =
      operator.length === 3
        ? strictlyEqual(left, right)
        : whenValue(left, (a) => whenValue(right, (b) => looselyEqual(a, b)));
    return booleanOf(m.decide(operator.startsWith('!') ? not(equal) : equal), at);
  }
  return m.each(left, (a) =>
    m.each(right, (b) => {
      if (operator === 'in' || operator === 'instanceof') {
        if (operator === 'in' ? b.kind === 'primitive' : b.kind !== 'function' && !isOpaque(b)) m.fail(at);
        else if (isOpaque(b)) m.mayThrow(`the test with ${operator}`);
        return operator === 'in' ? hasKey(a, b, at) : instanceOf(m, a, b, at);
      }
      if (operator === '+' && [a, b].some(isTextual)) return concatenate(m, [a, b], at);
      const compute = ARITHMETIC[operator];
      if (!compute || a.kind !== 'primitive' || b.kind !== 'primitive') return unknownFrom([a, b], at);
      return primitive(compute(a.value as number, b.value as number), at);
    }),
  );
}

function isTextual(value: Definite): boolean {
  if (value.kind === 'primitive') return typeof value.value === 'string';
  if (value.kind === 'object') return read(value, 'valueOf').kind !== 'function';
  return value.kind === 'unknown' ? value.pieces !== undefined : value.kind !== 'external';
}

/** Whether an object gets a key, such as `toString`, from `Object.prototype`. */
export const inheritsBuiltin = (object: ObjectValue, key: string): boolean =>
  key in Object.prototype && (object.prototype ? inheritsBuiltin(object.prototype, key) : !object.isBare);

export function hasKey(key: Definite, owner: Definite, at?: Origin): Value {
  if (key.kind !== 'primitive' || owner.kind !== 'object' || owner.prototype || owner.model)
    return unknownFrom([key, owner], at);
  const name = String(key.value);
  const present = inheritsBuiltin(owner, name) ? ALWAYS : ownPresence(owner, name);
  const hidden = unless(owner.rest?.when ?? NEVER, present);
  return booleanOf(hidden === NEVER ? present : or(present, and(hidden, truthiness(unknownFrom([], at)))), at);
}

function instanceOf(m: Machine, value: Definite, type: Definite, at?: Origin): Value {
  if (value.kind === 'primitive') return primitive(false, at);
  if (value.kind === 'external' && value.call?.isNew && type.kind === 'external') {
    return primitive(value.call.callee.identity === type.identity, at);
  }
  if (isOpaque(value) || type.kind !== 'function') return unknownFrom([value, type], at);
  if (type === m.shared.get('Object'))
    return primitive(value.kind !== 'object' || inheritsBuiltin(value, 'valueOf'), at);
  // Its class may extend a built-in one.
  if (value.kind === 'object' && value.prototype && value.rest && !type.origin) return unknownFrom([], at);
  if (type === m.shared.get('RegExp')) return primitive(value.kind === 'regexp', at);
  if (type === m.shared.get('Array')) return primitive(value.kind === 'array' && !value.like, at);
  if (!type.origin) return unknownFrom([], at);
  const wanted = m.member(type, 'prototype');
  if (wanted.kind !== 'object') return unknownFrom([wanted], at);
  let prototype = value.kind === 'object' ? value.prototype : undefined;
  while (prototype && prototype !== wanted) prototype = prototype.prototype;
  return primitive(prototype !== undefined, at);
}

export function unary(m: Machine, operator: string, operand: Value, at: Origin): Value {
  if (operator === '!') return booleanOf(m.decide(not(truthiness(operand))), at);
  if (operator === 'void') return primitive(undefined, at);
  return m.each(operand, (value) => {
    if (operator === 'typeof') return typeOf(value, at);
    if (value.kind !== 'primitive') return unknownFrom([value], at);
    const number = Number(value.value);
    return primitive(operator === '-' ? -number : operator === '~' ? ~number : number, at);
  });
}

function typeOf(value: Definite, at: Origin): Value {
  if (value.kind === 'primitive') return primitive(typeof value.value, at);
  if (value.kind === 'unknown' && value.pieces) return primitive('string', at);
  if (!isOpaque(value) || isClassOrInstance(value))
    return primitive(value.kind === 'function' ? 'function' : 'object', at);
  const identity = derive(value, ' typeof');
  identity.name = `typeof ${value.identity.name}`;
  return { ...unknown(reasonOf(value), at), identity };
}
