import { isBuiltin } from 'node:module';
import { realPath } from '../source/paths.js';
import type { Origin } from '../source/source-file.js';
import { choose, either, equalsConstant, MAX_OPTIONS, narrow, truthiness } from '../values/choice.js';
import { hiddenPartOf, memberOfOpaque, ownEntriesOf, read, write, writesOf } from '../values/entries.js';
import { any, NEVER, not, unless } from '../values/guard.js';
import {
  type Definite,
  type External,
  type FunctionValue,
  isNullish,
  isOpaque,
  itemOf,
  newObject,
  type ObjectValue,
  primitive,
  type Site,
  UNDEFINED,
  type Unknown,
  unknown,
  type Value,
} from '../values/value.js';
import { lose, setItem, setLength, unlessLocked } from './builtins/array-changes.js';
import { argumentItems, INDEX } from './builtins/array-kit.js';
import { arrayMember } from './builtins/arrays.js';
import { overlayOf, resolveGetter, writeKey } from './builtins/keys.js';
import { hasOwn } from './builtins/objects.js';
import { assignKey, CHANGES_PROTOTYPE, deleteKey } from './builtins/properties.js';
import { assignToRegExp, primitiveMember, regExpMember } from './builtins/strings.js';
import { escape, withFewForms } from './escape.js';
import { assignToHostRule } from './hosts/host-rules.js';
import { cypressDefaults } from './hosts/interfaces.js';
import type { Machine } from './machine.js';
import { lookUp, mayFail, native } from './native.js';
import { binary, inheritsBuiltin, textOfValue, unknownFrom } from './operators.js';
import { PACKAGE_CONSTANTS } from './packages/constants.js';
import { argumentsOf, itemsFrom, itemsOf } from './positions.js';
import { isStrict } from './strictness.js';

export function member(m: Machine, owner: Value, key: string, at?: Origin): Value {
  switch (owner.kind) {
    case 'object':
      return withFewForms(m, objectMember(m, owner, key), at);
    case 'external':
      return externalMember(m, owner, key, at);
    case 'choice':
      return m.each(owner, (form) => member(m, form, key, at));
    case 'array':
      return arrayMember(m, owner, key);
    case 'regexp':
      return regExpMember(m, owner, key);
    case 'function':
      return functionMember(m, owner, key);
    case 'unknown':
      return unknownMember(m, owner, key, at);
    case 'primitive':
      if (!isNullish(owner)) return primitiveMember(m, owner, key);
      m.throw(unknown('it was thrown', at));
      return unknown(`${key} is read from ${String(owner.value)}`, at);
  }
}

/** `self` is what a getter sees as `this`. */
export function objectMember(m: Machine, owner: ObjectValue, key: string, self: Value = owner): Value {
  const value = resolveGetter(m, narrow(read(owner, key), m.when), self);
  if (value !== UNDEFINED || !inheritsBuiltin(owner, key)) return value;
  return key === 'hasOwnProperty'
    ? native(m, (_, args, call) => hasOwn(m, [call.self ?? owner, ...args], call))
    : unknown(`${key} is not modelled`);
}

function unknownMember(m: Machine, owner: Unknown, key: string, at?: Origin): Value {
  m.failIfNullish(owner, at);
  const overlay = m.overlays.get(owner.identity);
  return overlay?.entries.has(key) ? narrow(read(overlay, key), m.when) : memberOfOpaque(owner, key, at);
}

function externalMember(m: Machine, owner: External, key: string, at?: Origin): Value {
  const constant = owner.owner ? undefined : lookUp(PACKAGE_CONSTANTS, [owner.request, ...owner.path, key].join('.'));
  if (constant !== undefined) return primitive(constant, at);
  if (key === 'defaultOptions' && owner.package.startsWith('@cypress/webpack-')) return cypressDefaults(m);
  if (owner.path.length > 0 && owner.package !== 'webpack' && !isBuiltin(owner.request)) m.failIfNullish(owner, at);
  const value = memberOfOpaque(owner, key, at) as External;
  if (at) m.references.push(value);
  return value;
}

function functionMember(m: Machine, owner: FunctionValue, key: string): Value {
  if (!owner.properties || ownEntriesOf(owner.properties, key).length === 0) {
    if (key === 'call') {
      return native(m, (_, [self, ...args], { at, items }) =>
        m.call(owner, args, {
          self,
          at,
          items: items && itemsFrom(m, items, 1),
        }),
      );
    }
    if (key === 'bind')
      return native(m, (_, [self, ...bound]) =>
        native(m, (__, args, call) => {
          const items = [...bound.map((value) => itemOf(value)), ...argumentItems(args, call)];
          return m.call(owner, [...bound, ...args], { self, at: call.at, items, isNew: call.isNew });
        }),
      );
    if (key === 'apply') {
      return native(m, (_, [self, list], { at }) => {
        const items = list ? itemsOf(m, list) : [];
        return m.call(owner, argumentsOf(m, items), { self, at, items });
      });
    }
    if (key === 'prototype' && owner.origin) write(hiddenPartOf((owner.properties ??= newObject())), key, newObject());
    else if (key in Function.prototype) return unknown(`${key} of a function is not modelled`);
  }
  return owner.properties ? objectMember(m, owner.properties, key, owner) : UNDEFINED;
}

/** `owner[key]`. An unknown key of a known object selects among its entries. */
export function computedMember(m: Machine, owners: Value, keys: Value, at: Origin): Value {
  return m.each(keys, (key) => {
    const name = isOpaque(key) ? undefined : textOfValue(key);
    if (name !== undefined) return member(m, owners, name, at);
    return m.each(owners, (owner) =>
      owner.kind === 'object' && isOpaque(key) && !owner.model && owner.entries.size <= MAX_OPTIONS
        ? selectByKey(m, owner, key, at)
        : lostMember(m, owner, key, at),
    );
  });
}

function selectByKey(m: Machine, owner: ObjectValue, key: Unknown | External, at: Origin): Value {
  const other = owner.rest || owner.prototype || owner.hidden ? unknownFrom([key], at) : UNDEFINED;
  const options = [...owner.entries.keys()].map((name) => ({
    value: objectMember(m, owner, name),
    when: equalsConstant(key, name),
  }));
  return narrow(choose([...options, { value: other, when: not(any(options.map(({ when }) => when))) }]), m.when);
}

function lostMember(m: Machine, owner: Definite, key: Definite, at: Origin): Value {
  // Whatever was read may be changed through the result.
  const entries = owner.kind === 'array' ? owner.items : owner.kind === 'object' ? writesOf(owner) : [];
  escape(
    m,
    entries.map((entry) => entry.value),
    'it is reached by a key that cannot be known',
    at,
  );
  return mayFail(m, [owner, key], at);
}

export function setMember(
  m: Machine,
  owners: Value,
  keys: Value,
  value: Value,
  site?: Site,
  at: Origin | undefined = site,
): void {
  const refuse = (): void => failIfStrict(m, at);
  m.failIfNullish(owners, at);
  m.each(owners, (owner) => {
    if (owner.kind === 'object') return assignKey(m, owner, keys, value, site, refuse);
    if (owner.kind === 'function') return assignKey(m, (owner.properties ??= newObject()), keys, value, site, refuse);
    if (owner.kind === 'primitive') return isNullish(owner) ? undefined : refuse();
    if (owner.kind === 'regexp') return assignToRegExp(m, owner, keys, value);
    if (isBuiltinPrototype(m, owner) && !isPolyfill(keys)) m.unsure ??= CHANGES_PROTOTYPE;
    if (owner.kind === 'unknown' && assignToHostRule(m, owner, keys, value, site)) return;
    if (owner.kind === 'unknown' && !owner.host) writeKey(m, overlayOf(m, owner), keys, value);
    if (owner.kind === 'external') (owner.owner ?? owner).identity.changed ??= `${owner.identity.name} is assigned to`;
    if (isOpaque(owner)) return escape(m, [value], `it is stored in ${owner.identity.name}`, site);
    if (owner.kind !== 'array') return;
    m.each(keys, (key) =>
      unlessLocked(m, owner, at, refuse, () => {
        const name = isOpaque(key) ? undefined : textOfValue(key);
        const added = [{ ...itemOf(value), site }];
        // The length of `arguments` and its items do not follow one another.
        const isBeyond = owner.like && (name === 'length' || Number(name) >= owner.items.length);
        if (isBeyond) return escape(m, [owner, value], '`arguments` is changed past its end', site);
        if (name === undefined) return lose(m, owner, added, { at: site });
        if (name === 'length') return setLength(m, owner, value, site);
        if (INDEX.test(name)) return setItem(m, owner, Number(name), { ...itemOf(value), site });
        return writeKey(m, (owner.properties ??= newObject()), key, value, site);
      }),
    );
  });
}

function failIfStrict(m: Machine, at: Origin | undefined): void {
  if (at && isStrict(at)) m.fail(at);
}

const isBuiltinPrototype = (m: Machine, value: Definite): boolean =>
  m.builtinPrototypes.has(value) ||
  (value.kind === 'unknown' && /^(String|Number|Boolean|RegExp|Function)\.prototype$/.test(value.identity.name));

/** Stands in for a method that the language has by now. */
const isPolyfill = (key: Value): boolean =>
  key.kind === 'primitive' && [String, Array].some((type) => String(key.value) in type.prototype);

/** The next `require` of the file runs it again. */
function unload(m: Machine, file: Definite): void {
  if (file.kind !== 'primitive') return void (m.unsure ??= 'a file that cannot be known is taken out of require.cache');
  const path = realPath(String(file.value));
  const runs = m.modules.get(path)?.map((run) => ({ ...run, when: unless(run.when, m.when) }));
  if (runs)
    m.modules.set(
      path,
      runs.filter(({ when }) => when !== NEVER),
    );
}

/** Gives what `delete` does: whether the key is gone. */
export function deleteMember(m: Machine, owners: Value, keys: Value, at: Origin): Value {
  m.failIfNullish(owners, at);
  const kept = (): Value => (failIfStrict(m, at), primitive(false, at));
  return m.each(owners, (owner) =>
    m.each(keys, (key) => {
      const name = key.kind === 'primitive' ? String(key.value) : undefined;
      const gone = primitive(true, at);
      if (owner === m.shared.get('require.cache')) unload(m, key);
      else if (owner.kind === 'object' && name !== undefined) {
        const stays = deleteKey(m, owner, name);
        return either(stays, m.only(stays, kept), gone);
      } else if (owner.kind === 'array' && name !== undefined && INDEX.test(name) && !m.locks.has(owner)) {
        const isInside = m.decide(truthiness(binary(m, '<', primitive(Number(name)), m.member(owner, 'length'))));
        m.only(isInside, () => setItem(m, owner, Number(name), { ...itemOf(UNDEFINED), isHole: true }));
      } else if (owner.kind === 'unknown') setMember(m, owner, key, UNDEFINED);
      else if (owner.kind !== 'primitive') {
        escape(m, [owner], 'a key that cannot be known is deleted from it', at);
        return mayFail(m, [key], at);
      }
      return gone;
    }),
  );
}
