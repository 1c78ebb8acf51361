import type { Origin } from '../../source/source-file.js';
import { either } from '../../values/choice.js';
import { read, valueOf } from '../../values/entries.js';
import { LimitExceeded } from '../../values/guard.js';
import { fromPlain, NOT_PLAIN, toPlain } from '../../values/plain.js';
import { testPattern, withinSteps } from '../../values/safe-regexp.js';
import {
  type Invocation,
  newObject,
  type ObjectValue,
  type Primitive,
  primitive,
  type RegExpValue,
  UNDEFINED,
  unknown,
  type Value,
} from '../../values/value.js';
import { LIMITS } from '../limits.js';
import type { Machine } from '../machine.js';
import { compute, mayFail, native } from '../native.js';
import { concatenate } from '../operators.js';
import { argumentItems, INDEX } from './array-kit.js';
import { writeKey } from './keys.js';

const STRING_METHODS = new Set(
  `at charAt charCodeAt codePointAt concat endsWith includes indexOf lastIndexOf localeCompare normalize padEnd padStart
  repeat replace replaceAll search slice split startsWith substr substring toLowerCase toLocaleLowerCase toUpperCase
  toLocaleUpperCase toString trim trimEnd trimStart trimLeft trimRight valueOf`.split(/\s+/),
);
const NUMBER_METHODS = new Set(['toFixed', 'toString', 'valueOf']);

export function primitiveMember(m: Machine, owner: Primitive, key: string): Value {
  const member = memberOf(m, owner, key);
  if (member.kind !== 'function') return member;
  // As in `''.trim.call(text)`.
  return native(m, (_, args, call) =>
    m.each(call.self ?? owner, (self) => {
      if (self.kind === 'primitive' && typeof self.value === typeof owner.value)
        return m.call(self.value === owner.value ? member : memberOf(m, self, key), args, call);
      return mayFail(m, [self], call.at);
    }),
  );
}

function memberOf(m: Machine, owner: Primitive, key: string): Value {
  const { value } = owner;
  if (typeof value === 'string') {
    if (key === 'length' || INDEX.test(key)) return primitive(key === 'length' ? value.length : value[Number(key)]);
    if (key === 'match') return native(m, (_, [pattern = UNDEFINED], call) => match(m, pattern, owner, call, false));
    if (key === 'concat')
      return native(m, (_, args, call) => {
        const pieces = argumentItems(args, call).map((item) =>
          either(m.decide(item.when), valueOf(item), primitive('')),
        );
        return concatenate(m, [owner, ...pieces], call.at);
      });
  }
  if (!(typeof value === 'string' ? STRING_METHODS : NUMBER_METHODS).has(key)) {
    return key in Object(value) ? unknown(`${key} is not modelled`) : UNDEFINED;
  }
  return native(m, (_, args, { at }) => {
    const [pattern, replacer] = args;
    // A Buffer is modelled as its text.
    if (key === 'toString' && typeof value === 'string' && pattern && !/^utf-?8$/i.test(String(toPlain(pattern))))
      return unknown('this encoding is not modelled', at);
    if (key.startsWith('replace') && pattern && replacer?.kind === 'function') {
      let added = 0;
      const replace = (...found: unknown[]): string => {
        const text = toPlain(
          m.call(
            replacer,
            found.map((part) => fromPlain(part)),
          ),
        );
        if (text === NOT_PLAIN) throw new LimitExceeded('the replacement cannot be known');
        if ((added += String(text).length) > LIMITS.stringLength) throw new LimitExceeded('the string is too long');
        return String(text);
      };
      return compute(m, [pattern], at, (search: unknown) => applyMethod(value, key, [search, replace]));
    }
    return compute(m, args, at, (...data: unknown[]) => applyMethod(value, key, data));
  });
}

function matchesIn(text: string, pattern: unknown): number {
  if (!(pattern instanceof RegExp)) return text.split(String(pattern)).length;
  return withinSteps(pattern, text, () => text.match(pattern)?.length ?? 0);
}

function applyMethod(owner: unknown, key: string, args: unknown[]): unknown {
  const text = String(owner);
  const [first, second] = args;
  const everywhere = key === 'replaceAll' || (key === 'replace' && first instanceof RegExp && first.global);
  const growth =
    everywhere && typeof second === 'string' ? second.length + (second.match(/\$[`']/g)?.length ?? 0) * text.length : 0;
  const length =
    key === 'repeat'
      ? text.length * Number(first)
      : key.startsWith('pad')
        ? Number(first)
        : growth && matchesIn(text, first) * growth;
  if (length > LIMITS.stringLength) throw new LimitExceeded('the string is too long');
  const method = (Object(owner) as Record<string, (...args: unknown[]) => unknown>)[key];
  const pattern = key === 'search' ? new RegExp(first as string) : first;
  // A replacer is evaluation, which has limits of its own.
  if (pattern instanceof RegExp) return withinSteps(pattern, text, () => method?.apply(owner, args));
  return method?.apply(owner, args);
}

function match(m: Machine, patterns: Value, subjects: Value, { at }: Invocation, isExec: boolean): Value {
  return m.each(patterns, (pattern) => m.each(subjects, (subject) => matchOnce(m, pattern, subject, isExec, at)));
}

function matchOnce(m: Machine, pattern: Value, subject: Value, isExec: boolean, at?: Origin): Value {
  let groups: Value | undefined;
  let index: number | undefined;
  const result = compute(m, [pattern, subject], at, (source: string | RegExp, text: unknown) => {
    const expression = new RegExp(source);
    if (isExec && (expression.global || expression.sticky)) throw new LimitExceeded('it depends on lastIndex');
    const found = withinSteps(expression, String(text), () => String(text).match(expression));
    [groups, index] = [fromPlain(found?.groups && { ...found.groups }), found?.index];
    return found && [...found];
  });
  if (result.kind === 'array' && groups && index !== undefined)
    result.properties = m.object(at, { index: primitive(index), input: subject, groups });
  return result;
}

/** Patterns with a `g` or `y` flag whose next search starts where the last one ended. */
const resumes = new WeakSet<RegExpValue>();

const ownKeys = new WeakMap<RegExpValue, ObjectValue>();

export function assignToRegExp(m: Machine, owner: RegExpValue, key: Value, value: Value): void {
  if (toPlain(key) === 'lastIndex' && toPlain(value) !== 0 && (owner.value.global || owner.value.sticky))
    resumes.add(owner);
  const keys = ownKeys.get(owner) ?? newObject();
  ownKeys.set(owner, keys);
  writeKey(m, keys, key, value);
}

export function regExpMember(m: Machine, owner: RegExpValue, key: string): Value {
  switch (key) {
    case 'source':
    case 'flags':
    case 'global':
    case 'ignoreCase':
      return primitive(owner.value[key]);
    case 'test':
      return native(m, (_, [subject = UNDEFINED], { at }) =>
        compute(m, [subject], at, (text: unknown) => {
          if (resumes.has(owner)) throw new LimitExceeded('it depends on lastIndex');
          const matches = testPattern(owner.value, String(text));
          if (matches && (owner.value.global || owner.value.sticky)) resumes.add(owner);
          return matches;
        }),
      );
    case 'exec':
      return native(m, (_, [subject = UNDEFINED], call) => match(m, owner, subject, call, true));
    case 'toString':
      return native(m, (_, __, { at }) => primitive(String(owner.value), at));
    default:
      return key in owner.value ? unknown(`${key} is not modelled`) : read(ownKeys.get(owner) ?? newObject(), key);
  }
}
