import type { Class, Node } from '@babel/types';
import type { Origin } from '../source/source-file.js';
import { type FunctionNode, namesIn } from '../source/syntax.js';
import { choose, optionsOf } from '../values/choice.js';
import { hiddenPartOf, write } from '../values/entries.js';
import { ALWAYS, any, LimitExceeded, NEVER } from '../values/guard.js';
import {
  type FunctionValue,
  type Invocation,
  itemOf,
  type ObjectValue,
  primitive,
  UNDEFINED,
  unknown,
  type Value,
} from '../values/value.js';
import { linkArguments, usesArguments } from './arguments-object.js';
import { writeKey } from './builtins/keys.js';
import { promiseOf } from './builtins/promises.js';
import { escape, forget, withFewForms, withinLimits } from './escape.js';
import { withFormsJoined } from './join-forms.js';
import { LIMITS } from './limits.js';
import type { Machine } from './machine.js';
import { setMember } from './members.js';
import { bind, keyOf } from './patterns.js';
import { itemsFrom } from './positions.js';
import type { Frame, Scope } from './scope.js';

export function makeFunction(m: Machine, node: FunctionNode, outer: Scope, superclass?: Value): FunctionValue {
  const scope = node.type === 'FunctionExpression' && node.id ? outer.child() : outer;
  if ('kind' in node && node.kind === 'get') m.hasGetters = true;
  const closure: FunctionValue = {
    kind: 'function',
    origin: { file: scope.file, node },
    isGetter: 'kind' in node && node.kind === 'get',
    throwsWith(args) {
      const { when, thrown } = m;
      m.thrown = [];
      closure.invoke(args);
      const throws = m.when === NEVER;
      Object.assign(m, { when, thrown });
      return throws;
    },
    invoke(args, invocation = {}) {
      if (!invocation.isNew) return invoke(m, node, scope, args, invocation, superclass);
      if (node.async || !node.type.startsWith('Function')) m.fail(invocation.at);
      const self = instanceOf(m, closure, invocation);
      const result = invoke(m, node, scope, args, { ...invocation, self }, superclass);
      return m.each(result, (value) => (value.kind === 'primitive' ? self : value));
    },
  };
  if (scope !== outer && node.type === 'FunctionExpression' && node.id) scope.declare(node.id.name, closure, m.when);
  m.closures.set(closure, { node, scope });
  return closure;
}

function instanceOf(m: Machine, type: FunctionValue, { at }: Invocation): ObjectValue {
  return inheritFrom(m, m.object(at), type);
}

/** Where a class's prototype is not one known object, the heir may have any key. */
function inheritFrom(m: Machine, heir: ObjectValue, type: FunctionValue): ObjectValue {
  const forms = optionsOf(m.member(type, 'prototype'), m.when);
  const objects = forms.filter((form) => form.value.kind === 'object');
  const [only] = objects.length === 1 ? objects : [];
  if (only?.value.kind === 'object') heir.prototype = only.value;
  const when = any(forms.flatMap((form) => (form === only ? [] : form.when)));
  if (when !== NEVER) heir.rest = { when, value: unknown('what its class inherits cannot be known', type.origin) };
  return heir;
}

function invoke(
  m: Machine,
  node: FunctionNode,
  outer: Scope,
  args: Value[],
  invocation: Invocation,
  superclass?: Value,
): Value {
  const { at, self = UNDEFINED } = invocation;
  if ('generator' in node && node.generator) {
    forget(m, node, outer, 'generators are not modelled', true);
    escape(m, [...args, self], 'generators are not modelled', at);
    return unknown('generators are not modelled', at);
  }
  m.startCall();
  return withinLimits(m, node, outer, [...args, self], () => {
    m.spend();
    if (m.depth >= LIMITS.callDepth) throw new LimitExceeded('its calls are nested too deeply');
    const isArrow = node.type === 'ArrowFunctionExpression';
    const frame: Frame = {
      self: isArrow ? outer.frame.self : self,
      returns: [],
      superclass: isArrow ? outer.frame.superclass : superclass,
      exports: outer.frame.exports,
    };
    const scope = outer.child(frame);
    const { trail } = m;
    m.reached.add(node);
    m.depth += 1;
    if (at) m.trail = { call: at, outer: trail };
    const items = invocation.items ?? args.map((value) => itemOf(value));
    const { thrown } = m;
    // An async function hands its errors to its promise.
    if (node.async && thrown) m.thrown = [];
    const params = (node.params as Node[]).filter((param) => param.type !== 'Identifier' || param.name !== 'this');
    const hasArguments = usesArguments(node, scope);
    if (hasArguments) scope.declare('arguments', { ...m.array([...items]), like: 'arguments' }, m.when);
    params.forEach((param, index) => {
      if (param.type === 'RestElement')
        return bind(m, param.argument, m.array(itemsFrom(m, items, index), at), scope, true);
      bind(m, param, args[index] ?? UNDEFINED, scope, true);
      if (param.type !== 'TSParameterProperty') return;
      for (const name of namesIn(param)) setMember(m, self, primitive(name), scope.find(name)?.value ?? UNDEFINED);
    });
    if (hasArguments) linkArguments(m, node, params, scope);
    const result = withFewForms(m, withFormsJoined(m, runFunctionBody(m, node.body as Node, scope)), at);
    m.depth -= 1;
    m.trail = trail;
    // What follows an `await` really runs after the caller has gone on.
    if (node.async && invocation.discarded && /\bawait\b/.test(outer.file.slice(node)))
      escape(m, [makeFunction(m, node, outer), ...args], 'nothing waits for the async function that changes it', at);
    if (!node.async) return result;
    const promise = promiseOf(m, result, at);
    m.when = any([m.when, ...(m.thrown ?? []).map(({ when }) => when)]);
    m.thrown = thrown;
    return promise;
  });
}

function runFunctionBody(m: Machine, body: Node, scope: Scope): Value {
  if (body.type !== 'BlockStatement') return m.evaluate(body, scope);
  m.interpreter.runBody(m, body.body, scope);
  const exits = [...scope.frame.returns, { value: UNDEFINED, when: m.when }].filter(({ when }) => when !== NEVER);
  m.when = any(exits.map(({ when }) => when));
  return exits.length === 1 ? (exits[0]?.value as Value) : choose(exits);
}

export function makeClass(m: Machine, node: Class, outer: Scope): Value {
  const scope = outer.child();
  const origin = { file: scope.file, node };
  const superclass = node.superClass ? m.evaluate(node.superClass, scope) : undefined;
  const prototype = m.object();
  const properties = m.object(origin);
  write(hiddenPartOf(properties), 'prototype', prototype);
  if (superclass?.kind === 'function') {
    inheritFrom(m, prototype, superclass);
    properties.prototype = superclass.properties;
  } else if (superclass) {
    properties.rest = { when: ALWAYS, value: unknown('its class extends one that cannot be read', origin) };
  }
  let constructor: FunctionValue | undefined;
  const defineField = (field: Node, self: Value): void => {
    if (field.type !== 'ClassProperty' && field.type !== 'ClassPrivateProperty') return;
    const isPrivate = field.type === 'ClassPrivateProperty';
    // In TypeScript a field without a value may be no more than a type.
    if (!field.value && !isPrivate && (field.typeAnnotation || /\.[cm]?tsx?$/.test(scope.file.path))) return;
    const inside = scope.child({ self, returns: [], superclass });
    const [key, value] = [keyOf(m, field, scope), field.value ? m.evaluate(field.value, inside) : UNDEFINED];
    const holder = self === type ? properties : self;
    if (holder.kind === 'object') writeKey(m, isPrivate ? hiddenPartOf(holder) : holder, key, value);
    else setMember(m, self, key, value);
  };
  const type: FunctionValue = {
    kind: 'function',
    origin,
    properties,
    invoke(args, invocation = {}) {
      if (!invocation.isNew && !invocation.isSuper && invocation.at) m.fail(invocation.at);
      const self = invocation.isNew ? instanceOf(m, type, invocation) : (invocation.self ?? UNDEFINED);
      if (!constructor && superclass) constructSuper(m, superclass, args, { ...invocation, self });
      const fields = node.body.body.filter((field) => !('static' in field && field.static));
      const defineFields = (): void => fields.forEach((field) => defineField(field, self));
      if (constructor && superclass) pendingFields.set(self, [...(pendingFields.get(self) ?? []), defineFields]);
      else defineFields();
      const result = constructor?.invoke(args, { ...invocation, self, isNew: false }) ?? UNDEFINED;
      return m.each(result, (value) => (value.kind === 'primitive' ? self : value));
    },
  };
  if (node.id) scope.declare(node.id.name, type, m.when);
  for (const part of node.body.body) {
    if (part.type === 'ClassMethod' || part.type === 'ClassPrivateMethod') {
      const method = makeFunction(m, part, scope, superclass);
      if (part.kind === 'constructor') constructor = method;
      else if (part.kind !== 'set')
        defineMethod(m, part.static ? properties : prototype, keyOf(m, part, scope), method);
      else m.unsure ??= 'setters are not modelled';
    } else if (part.type === 'StaticBlock') {
      m.interpreter.runBody(m, part.body, scope.child({ self: type, returns: [], superclass }));
    } else if ('static' in part && part.static) {
      defineField(part, type);
    }
  }
  if (node.decorators?.length || node.body.body.some((part) => 'decorators' in part && part.decorators?.length))
    m.unsure ??= 'decorators are not modelled';
  return type;
}

/** A computed name may be that of any key, such as `Symbol.iterator`, so the holder itself has to show the doubt. */
function defineMethod(m: Machine, holder: ObjectValue, key: Value, method: Value): void {
  writeKey(m, key.kind === 'primitive' ? hiddenPartOf(holder) : holder, key, method);
}

/** What `super.key` is read from. */
export function superOf(m: Machine, { self, superclass }: Frame, at: Origin): Value {
  if (!superclass) return unknown('`super` is not modelled here', at);
  if (self.kind !== 'function') return m.member(superclass, 'prototype');
  return (superclass.kind === 'function' && superclass.origin && superclass.properties) || superclass;
}

/** A subclass's fields are set when its `super()` call returns. */
const pendingFields = new WeakMap<Value, (() => void)[]>();

export function callSuper(
  m: Machine,
  { self, superclass = UNDEFINED }: Frame,
  args: Value[],
  invocation: Invocation,
): Value {
  const defineFields = pendingFields.get(self)?.pop();
  constructSuper(m, superclass, args, { ...invocation, self });
  defineFields?.();
  return self;
}

function constructSuper(m: Machine, superclass: Value, args: Value[], invocation: Invocation): void {
  if (superclass.kind === 'function' && superclass.origin)
    superclass.invoke(args, { ...invocation, isNew: false, isSuper: true });
  else escape(m, [invocation.self ?? UNDEFINED, ...args], 'its class extends one that cannot be read', invocation.at);
}
