import type { Class, Node } from '@babel/types';
import { type FunctionNode, namesIn } from '../source/syntax.js';
import { choose } from '../values/choice.js';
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
import { writeKey } from './builtins/objects.js';
import { promiseOf } from './builtins/promises.js';
import { escape, forget, withFewForms, withinLimits } from './escape.js';
import { LIMITS } from './limits.js';
import type { Machine } from './machine.js';
import { setMember } from './members.js';
import { bind, keyOf } from './patterns.js';
import type { Frame, Scope } from './scope.js';

export function makeFunction(m: Machine, node: FunctionNode, outer: Scope, superclass?: Value): FunctionValue {
  const scope = node.type === 'FunctionExpression' && node.id ? outer.child() : outer;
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
  const prototype = m.member(type, 'prototype');
  return { ...m.object(at), prototype: prototype.kind === 'object' ? prototype : undefined };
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
    if (!isArrow) scope.declare('arguments', m.array(items), m.when);
    const params = (node.params as Node[]).filter((param) => param.type !== 'Identifier' || param.name !== 'this');
    params.forEach((param, index) => {
      if (param.type === 'RestElement') return bind(m, param.argument, m.array(items.slice(index), at), scope, true);
      bind(m, param, args[index] ?? UNDEFINED, scope, true);
      if (param.type !== 'TSParameterProperty') return;
      for (const name of namesIn(param)) setMember(m, self, primitive(name), scope.find(name)?.value ?? UNDEFINED);
    });
    const result = withFewForms(m, runFunctionBody(m, node.body as Node, scope), at);
    m.depth -= 1;
    m.trail = trail;
    // What follows an `await` really runs after the caller has gone on.
    if (node.async && invocation.discarded && /\bawait\b/.test(outer.file.slice(node)))
      escape(m, [makeFunction(m, node, outer), ...args], 'nothing waits for the async function that changes it', at);
    return node.async ? promiseOf(m, result, at) : result;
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
  const properties = m.object(origin, { prototype });
  if (superclass?.kind === 'function') {
    const inherited = m.member(superclass, 'prototype');
    prototype.prototype = inherited.kind === 'object' ? inherited : undefined;
    properties.prototype = superclass.properties;
  } else if (superclass) {
    properties.rest = { when: ALWAYS, value: unknown('its class extends one that cannot be read', origin) };
  }
  let constructor: FunctionValue | undefined;
  const defineField = (field: Node, self: Value): void => {
    if (field.type !== 'ClassProperty' && field.type !== 'ClassPrivateProperty') return;
    if (!field.value) return;
    const inside = scope.child({ self, returns: [], superclass });
    setMember(m, self, keyOf(m, field, scope), m.evaluate(field.value, inside));
  };
  const type: FunctionValue = {
    kind: 'function',
    origin,
    properties,
    // Without `isNew` this is a subclass's `super()` call, which brings its own `self`.
    invoke(args, invocation = {}) {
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
      else if (part.kind !== 'set') writeKey(m, part.static ? properties : prototype, keyOf(m, part, scope), method);
      else m.unsure ??= 'setters are not modelled';
    } else if (part.type === 'StaticBlock') {
      m.interpreter.runBody(m, part.body, scope.child({ self: type, returns: [] }));
    } else if ('static' in part && part.static) {
      defineField(part, type);
    }
  }
  return type;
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
  if (superclass.kind === 'function' && superclass.origin) superclass.invoke(args, { ...invocation, isNew: false });
  else escape(m, [invocation.self ?? UNDEFINED, ...args], 'its class extends one that cannot be read', invocation.at);
}
