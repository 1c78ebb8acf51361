import type * as t from '@babel/types';
import type { Origin } from '../source/source-file.js';
import { staticKey, unwrap } from '../source/syntax.js';
import { narrow, nullishness, truthiness } from '../values/choice.js';
import { isEsModule } from '../values/entries.js';
import { ALWAYS, NEVER, not } from '../values/guard.js';
import { fromPlain } from '../values/plain.js';
import {
  type Entry,
  type Invocation,
  isNullish,
  itemOf,
  primitive,
  UNDEFINED,
  unknown,
  type Value,
} from '../values/value.js';
import { assignment, update } from './assignments.js';
import { branch, shortCircuit } from './branches.js';
import { globalValue } from './builtins/globals.js';
import { copyInto, writeKey } from './builtins/keys.js';
import { awaited, promiseOf } from './builtins/promises.js';
import { forget, forgetScope } from './escape.js';
import { callSuper, makeClass, makeFunction, superOf } from './functions.js';
import { noteCall, noteMatch, noteMember } from './lookups.js';
import type { Machine } from './machine.js';
import { computedMember, deleteMember, member, objectMember } from './members.js';
import { binary, concatenate, unary } from './operators.js';
import { keyOf } from './patterns.js';
import { argumentsOf, iterate } from './positions.js';
import type { Scope } from './scope.js';
import { isStrict, isUsedEarly } from './strictness.js';

export function evaluate(m: Machine, node: t.Node, scope: Scope, discarded = false): Value {
  if (!m.trace) return valueOfNode(m, node, scope, discarded);
  return m.trace.during(node, scope, () => valueOfNode(m, node, scope, discarded));
}

/** The commonest kinds come first, since the engine tries them in turn. */
function valueOfNode(m: Machine, node: t.Node, scope: Scope, discarded: boolean): Value {
  m.steps += 1;
  switch (node.type) {
    case 'Identifier':
      if (m.thrown && !m.trusting) checkDeclared(m, node, scope);
      return variable(m, node, scope);
    case 'CallExpression':
      return callOf(m, node, scope, discarded);
    case 'MemberExpression':
      return memberOf(m, node, evaluate(m, node.object, scope), scope);
    case 'StringLiteral':
    case 'BooleanLiteral':
    case 'NumericLiteral':
      return primitive(node.value, { file: scope.file, node });
    case 'ObjectExpression':
      return objectLiteral(m, node, scope);
    default:
      return unwrap(node) === node ? compound(m, node, scope, discarded) : evaluate(m, unwrap(node), scope, discarded);
  }
}

const variable = (m: Machine, { name }: t.Identifier, scope: Scope): Value =>
  narrow(scope.find(name)?.value ?? globalValue(m, name), m.when);

/** Only a `try` makes a ReferenceError matter: without one, webpack never gets a config. */
function checkDeclared(m: Machine, node: t.Identifier, scope: Scope): void {
  const at = { file: scope.file, node };
  if (isUsedEarly(at, node)) m.fail(at);
  else if (!scope.find(node.name) && !(node.name in globalThis) && globalValue(m, node.name).kind === 'unknown')
    m.mayThrow(`reading ${node.name}`);
}

function compound(m: Machine, node: t.Node, scope: Scope, discarded: boolean): Value {
  const at = { file: scope.file, node };
  switch (node.type) {
    case 'NullLiteral':
      return primitive(null, at);
    case 'RegExpLiteral':
      return regExp(node, at);
    case 'TemplateLiteral':
      return concatenate(
        m,
        node.quasis.flatMap((quasi, index) => {
          const hole = node.expressions[index];
          return [primitive(quasi.value.cooked), ...(hole ? [evaluate(m, hole, scope)] : [])];
        }),
        at,
      );
    case 'TaggedTemplateExpression': {
      const strings = m.array(node.quasi.quasis.map(({ value }) => itemOf(primitive(value.cooked))));
      strings.properties = m.object(at, { raw: fromPlain(node.quasi.quasis.map(({ value }) => value.raw)) });
      return chain(m, node.tag, scope, (tag, self) =>
        m.call(tag, [strings, ...node.quasi.expressions.map((hole) => evaluate(m, hole, scope))], { at, self }),
      );
    }
    case 'ThisExpression':
      return isNullish(scope.frame.self) && !isStrict(at) ? globalValue(m, 'globalThis') : scope.frame.self;
    case 'Super':
      return superOf(m, scope.frame, at);
    case 'MetaProperty':
      return scope.find(`${node.meta.name}.${node.property.name}`)?.value ?? unknown('it is not modelled', at);
    case 'ArrayExpression': {
      const spreads: Value[] = [];
      const array = m.array(listItems(m, node.elements, scope, spreads), at);
      if (spreads.length > 0) array.spreads = spreads;
      return array;
    }
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return makeFunction(m, node, scope);
    case 'ClassExpression':
      return makeClass(m, node, scope);
    case 'OptionalMemberExpression':
    case 'OptionalCallExpression':
      return chain(m, node, scope, (value) => value, discarded);
    case 'NewExpression':
      return callWith(m, evaluate(m, node.callee, scope), node, scope, { isNew: true });
    case 'AwaitExpression':
      return awaited(m, evaluate(m, node.argument, scope));
    case 'SequenceExpression':
      return node.expressions.reduce<Value>((_, part) => evaluate(m, part, scope), UNDEFINED);
    case 'ConditionalExpression':
      return branch(m, truthiness(m.test(node.test, scope)), scope, node.consequent, node.alternate, (arm) =>
        evaluate(m, arm, scope, discarded),
      );
    case 'LogicalExpression':
      return shortCircuit(m, node.operator, m.test(node.left, scope), node.right, scope, () =>
        evaluate(m, node.right, scope, discarded),
      );
    case 'BinaryExpression':
      return noteMatch(
        m,
        at,
        binary(m, node.operator, evaluate(m, node.left, scope), evaluate(m, node.right, scope), at),
      );
    case 'UnaryExpression': {
      const target = unwrap(node.argument);
      if (node.operator === 'typeof' && target.type === 'Identifier')
        return unary(m, 'typeof', variable(m, target, scope), at);
      if (node.operator !== 'delete') return unary(m, node.operator, evaluate(m, target, scope), at);
      if (!('object' in target)) return primitive(true, at);
      return m.each(evaluate(m, target.object, scope), (owner) =>
        target.type === 'OptionalMemberExpression' && isNullish(owner)
          ? primitive(true, at)
          : deleteMember(m, owner, keyOf(m, target, scope), at),
      );
    }
    case 'UpdateExpression':
      return update(m, node, scope);
    case 'AssignmentExpression':
      return assignment(m, node, scope);
    default:
      forget(m, node, scope, 'this kind of expression is not modelled', true);
      return unknown('this kind of expression is not modelled', at);
  }
}

function regExp({ pattern, flags }: t.RegExpLiteral, origin: Origin): Value {
  try {
    return { kind: 'regexp', value: new RegExp(pattern, flags), origin };
  } catch {
    return unknown('the regular expression is not valid', origin);
  }
}

function listItems(m: Machine, nodes: (t.Node | null)[], scope: Scope, spreads?: Value[]): Entry[] {
  const items: Entry[] = [];
  for (const node of nodes) {
    const site = node ? { file: scope.file, node, kind: 'element' as const } : undefined;
    if (!node) items.push({ ...itemOf(UNDEFINED), isHole: true });
    else if (node.type !== 'SpreadElement')
      items.push({ key: '', value: evaluate(m, node, scope), when: ALWAYS, site });
    else {
      const source = evaluate(m, node.argument, scope);
      spreads?.push(source);
      for (const item of iterate(m, source, site))
        items.push(item.spread && !item.site ? { ...item, site } : item.isHole ? { ...item, isHole: false } : item);
    }
  }
  return items;
}

function objectLiteral(m: Machine, node: t.ObjectExpression, scope: Scope): Value {
  const object = m.object({ file: scope.file, node });
  m.objects.push(object);
  for (const property of node.properties) {
    if (property.type === 'SpreadElement') {
      const source = evaluate(m, property.argument, scope);
      (object.spreads ??= []).push(source);
      copyInto(m, object, source);
    } else if (property.type === 'ObjectMethod' && property.kind === 'set') {
      m.unsure ??= 'setters are not modelled';
    } else {
      const key = keyOf(m, property, scope);
      const value =
        property.type === 'ObjectMethod' ? makeFunction(m, property, scope) : evaluate(m, property.value, scope);
      writeKey(m, object, key, value, { file: scope.file, node: property, kind: 'property' });
    }
  }
  return object;
}

function memberOf(
  m: Machine,
  node: t.MemberExpression | t.OptionalMemberExpression,
  owner: Value,
  scope: Scope,
): Value {
  const at = { file: scope.file, node };
  const key = staticKey(node);
  if (node.object.type === 'Super' && owner.kind === 'object' && key !== undefined)
    return objectMember(m, owner, key, scope.frame.self);
  const result = key === undefined ? computedMember(m, owner, keyOf(m, node, scope), at) : member(m, owner, key, at);
  noteMember(m, at, owner, result);
  return result;
}

function callOf(m: Machine, node: t.CallExpression, scope: Scope, discarded: boolean): Value {
  const { callee } = node;
  if (callee.type === 'Identifier') return callNoted(m, node, evaluate(m, callee, scope), undefined, scope, discarded);
  if (callee.type !== 'MemberExpression' || callee.object.type === 'Super')
    return chain(m, node, scope, (value) => value, discarded);
  const owner = evaluate(m, callee.object, scope);
  return callNoted(m, node, memberOf(m, callee, owner, scope), owner, scope, discarded);
}

function callNoted(
  m: Machine,
  node: t.CallExpression | t.OptionalCallExpression,
  callee: Value,
  self: Value | undefined,
  scope: Scope,
  discarded: boolean,
): Value {
  const at = { file: scope.file, node };
  noteCall(m, at, self);
  return noteMatch(m, at, callWith(m, callee, node, scope, { self, discarded }));
}

type Rest = (value: Value, self?: Value) => Value;

/** Evaluates members and calls of any form. `rest` is what follows in the chain, which `?.` may skip. */
function chain(m: Machine, node: t.Node, scope: Scope, rest: Rest, discarded = false): Value {
  const unlessMissing = (value: Value, run: (value: Value) => Value): Value => {
    const missing = 'optional' in node && node.optional ? m.decide(nullishness(value)) : NEVER;
    if (missing === NEVER) return run(value);
    return m.fork(
      [
        { value: false, when: missing },
        { value: true, when: not(missing) },
      ],
      (present) => (present ? run(narrow(value, m.when)) : UNDEFINED),
    );
  };
  switch (node.type) {
    case 'TSNonNullExpression':
      return chain(m, node.expression, scope, rest);
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return chain(m, node.object, scope, (object) =>
        unlessMissing(object, (owner) =>
          rest(memberOf(m, node, owner, scope), node.object.type === 'Super' ? scope.frame.self : owner),
        ),
      );
    case 'CallExpression':
    case 'OptionalCallExpression':
      if (node.callee.type === 'Import' || node.callee.type === 'Super')
        return rest(callWith(m, UNDEFINED, node, scope, {}));
      return chain(m, unwrap(node.callee), scope, (found, self) =>
        unlessMissing(found, (callee) => rest(callNoted(m, node, callee, self, scope, discarded))),
      );
    default:
      return rest(evaluate(m, node, scope));
  }
}

function callWith(
  m: Machine,
  callees: Value,
  node: t.CallExpression | t.OptionalCallExpression | t.NewExpression,
  scope: Scope,
  base: Invocation,
): Value {
  const at = { file: scope.file, node };
  const items = listItems(m, node.arguments, scope);
  const hasSpread = node.arguments.some(({ type }) => type === 'SpreadElement');
  const args = hasSpread ? argumentsOf(m, items) : items.map((item) => item.value);
  // Adding keys after a spread is twenty times as slow in Node 20.
  const invocation = { self: base.self, isNew: base.isNew, discarded: base.discarded, at, items };
  if (node.callee.type === 'Super') return callSuper(m, scope.frame, args, invocation);
  if (node.callee.type === 'Import') {
    const loaded = m.interpreter.require(m, args[0] ?? UNDEFINED, at);
    return promiseOf(
      m,
      m.each(loaded, (form) => namespaceOf(m, form)),
      at,
    );
  }
  if (callees === m.shared.get('eval')) forgetScope(m, scope, '`eval` may change it', at);
  if (callees.kind !== 'choice' && base.self?.kind !== 'choice') return m.call(callees, args, invocation);
  return m.each(callees, (callee) =>
    m.call(callee, args, { ...invocation, self: base.self && narrow(base.self, m.when) }),
  );
}

/** What `import * as` and `import()` make of a module. */
export function namespaceOf(m: Machine, exports: Value): Value {
  if (exports.kind === 'external' || exports.kind === 'unknown' || exports.kind === 'function') return exports;
  if (isEsModule(exports)) return exports;
  const namespace = m.object(exports.origin);
  if (exports.kind === 'object') copyInto(m, namespace, exports);
  writeKey(m, namespace, primitive('default'), exports);
  return namespace;
}
