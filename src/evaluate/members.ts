import type { Origin } from '../source/source-file.js';
import { choose, equalsConstant, narrow } from '../values/choice.js';
import { erase, memberOfOpaque, read } from '../values/entries.js';
import { any, not } from '../values/guard.js';
import {
  type Definite,
  type External,
  type FunctionValue,
  isNullish,
  isOpaque,
  itemOf,
  type ObjectValue,
  primitive,
  type Site,
  UNDEFINED,
  unknown,
  type Unknown,
  type Value,
} from '../values/value.js';
import { arrayMember, lose, spliceAt } from './builtins/arrays.js';
import { hasOwn, resolveGetter, writeKey } from './builtins/objects.js';
import { primitiveMember, regExpMember } from './builtins/strings.js';
import { escape } from './escape.js';
import { assignToHostRule } from './hosts/host-rules.js';
import type { Machine } from './machine.js';
import { lookUp, native } from './native.js';
import { textOfValue, unknownFrom } from './operators.js';
import { NODE_CONSTANTS } from './packages/node.js';
import { itemsOf } from './positions.js';

export function member(m: Machine, owners: Value, key: string, at?: Origin): Value {
  return m.each(owners, (owner) => {
    switch (owner.kind) {
      case 'object':
        return objectMember(m, owner, key);
      case 'array':
        return arrayMember(m, owner, key);
      case 'regexp':
        return regExpMember(m, owner, key);
      case 'function':
        return functionMember(m, owner, key);
      case 'external':
        return externalMember(m, owner, key, at);
      case 'unknown':
        return memberOfOpaque(owner, key, at);
      case 'primitive':
        if (!isNullish(owner)) return primitiveMember(m, owner, key);
        m.throw(unknown('it was thrown', at));
        return unknown(`${key} is read from ${String(owner.value)}`, at);
    }
  });
}

function objectMember(m: Machine, owner: ObjectValue, key: string): Value {
  const value = resolveGetter(m, narrow(read(owner, key), m.when), owner);
  if (value !== UNDEFINED || !(key in Object.prototype)) return value;
  return key === 'hasOwnProperty'
    ? native(m, (_, args, call) => hasOwn(m, [call.self ?? owner, ...args], call))
    : unknown(`${key} is not modelled`);
}

function externalMember(m: Machine, owner: External, key: string, at?: Origin): Value {
  const constant = owner.owner ? undefined : lookUp(NODE_CONSTANTS, [owner.request, ...owner.path, key].join('.'));
  if (constant !== undefined) return primitive(constant, at);
  const value = memberOfOpaque(owner, key, at) as External;
  if (at) m.references.push(value);
  return value;
}

function functionMember(m: Machine, owner: FunctionValue, key: string): Value {
  if (!owner.properties?.entries.has(key)) {
    if (key === 'call') return native(m, (_, [self, ...args], { at }) => m.call(owner, args, { self, at }));
    if (key === 'bind')
      return native(m, (_, [self, ...bound]) =>
        native(m, (__, args, { at }) => m.call(owner, [...bound, ...args], { self, at })),
      );
    if (key === 'apply') {
      return native(m, (_, [self, list], { at }) => {
        const items = list ? itemsOf(m, list) : [];
        return m.call(
          owner,
          items.map((item) => (item.when.test || item.spread ? unknownFrom([], at) : item.value)),
          { self, at, items },
        );
      });
    }
    if (key === 'prototype' && owner.origin) writeKey(m, (owner.properties ??= m.object()), primitive(key), m.object());
    else if (key in Function.prototype) return unknown(`${key} of a function is not modelled`);
  }
  return owner.properties ? objectMember(m, owner.properties, key) : UNDEFINED;
}

/** `owner[key]`. An unknown key of a known object selects among its entries. */
export function computedMember(m: Machine, owners: Value, keys: Value, at: Origin): Value {
  return m.each(keys, (key) => {
    const name = isOpaque(key) ? undefined : textOfValue(key);
    if (name !== undefined) return member(m, owners, name, at);
    return m.each(owners, (owner) =>
      owner.kind === 'object' && isOpaque(key) && !owner.rest
        ? selectByKey(m, owner, key)
        : lostMember(m, owner, key, at),
    );
  });
}

function selectByKey(m: Machine, owner: ObjectValue, key: Unknown | External): Value {
  const options = [...owner.entries.keys()].map((name) => ({
    value: objectMember(m, owner, name),
    when: equalsConstant(key, name),
  }));
  return narrow(choose([...options, { value: UNDEFINED, when: not(any(options.map(({ when }) => when))) }]), m.when);
}

function lostMember(m: Machine, owner: Definite, key: Definite, at: Origin): Value {
  // Whatever was read may be changed through the result.
  if (owner.kind === 'array')
    escape(
      m,
      owner.items.map((item) => item.value),
      'it is reached by an index that cannot be known',
      at,
    );
  return unknownFrom([owner, key], at);
}

export function setMember(m: Machine, owners: Value, keys: Value, value: Value, site?: Site): void {
  m.each(owners, (owner) => {
    if (owner.kind === 'object') return writeKey(m, owner, keys, value, site);
    if (owner.kind === 'function') return writeKey(m, (owner.properties ??= m.object()), keys, value, site);
    if (owner.kind === 'unknown' && assignToHostRule(m, owner, keys, value, site)) return;
    if (isOpaque(owner)) return escape(m, [value], `it is stored in ${owner.identity.name}`, site);
    if (owner.kind !== 'array') return;
    m.each(keys, (key) => {
      const name = isOpaque(key) ? undefined : textOfValue(key);
      const added = [{ ...itemOf(value), site }];
      if (name === undefined) return lose(m, owner, added, { at: site });
      if (name === 'length') return spliceAt(m, owner, value, primitive(Infinity), [], { at: site });
      if (/^\d+$/.test(name)) return spliceAt(m, owner, primitive(Number(name)), primitive(1), added, { at: site });
      return writeKey(m, (owner.properties ??= m.object()), key, value, site);
    });
  });
}

export function deleteMember(m: Machine, owners: Value, keys: Value, at: Origin): void {
  m.each(owners, (owner) =>
    m.each(keys, (key) => {
      if (owner.kind === 'object' && key.kind === 'primitive') erase(owner, String(key.value), m.when);
      else if (owner.kind === 'array') setMember(m, owner, key, UNDEFINED);
      else escape(m, [owner], 'a key that cannot be known is deleted from it', at);
    }),
  );
}
