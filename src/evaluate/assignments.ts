import type * as t from '@babel/types';
import { unwrap } from '../source/syntax.js';
import { primitive, type Value } from '../values/value.js';
import { shortCircuit } from './branches.js';
import { CHANGES_PROTOTYPE } from './builtins/properties.js';
import { noteMember } from './lookups.js';
import type { Machine } from './machine.js';
import { computedMember, setMember } from './members.js';
import { binary, unary } from './operators.js';
import { bind, keyOf } from './patterns.js';
import type { Scope } from './scope.js';

/** The owner and key of an assignment are worked out first, and once. */
const placeOf = (m: Machine, target: t.Node, scope: Scope): { owner: Value; key: Value } | false =>
  target.type === 'MemberExpression' && { owner: m.evaluate(target.object, scope), key: keyOf(m, target, scope) };

export function assignment(m: Machine, node: t.AssignmentExpression, scope: Scope): Value {
  const target = unwrap(node.left);
  const at = { file: scope.file, node };
  const site = { file: scope.file, node, kind: 'assignment' as const };
  const place = placeOf(m, target, scope);
  if (place) noteMember(m, { file: scope.file, node: target }, place.owner);
  const store = (value: Value): Value => {
    if (place) setMember(m, place.owner, place.key, value, node.operator === '+=' ? undefined : site, at);
    else bind(m, target, value, scope, false);
    return value;
  };
  if (
    target.type === 'MemberExpression' &&
    /\.(__proto__|constructor\.prototype)\)*$/.test(scope.file.slice(target.object))
  )
    m.unsure ??= CHANGES_PROTOTYPE;
  const right = (): Value => m.evaluate(node.right, scope);
  if (node.operator === '=') return store(right());
  const operator = node.operator.slice(0, -1);
  const old = place ? computedMember(m, place.owner, place.key, at) : m.evaluate(target, scope);
  if (['&&', '||', '??'].includes(operator))
    return shortCircuit(m, operator, old, node.right, scope, () => store(right()));
  return store(binary(m, operator, old, right(), at));
}

export function update(m: Machine, node: t.UpdateExpression, scope: Scope): Value {
  const at = { file: scope.file, node };
  const place = placeOf(m, unwrap(node.argument), scope);
  const old = place ? computedMember(m, place.owner, place.key, at) : m.evaluate(node.argument, scope);
  const before = unary(m, '+', old, at);
  const after = binary(m, node.operator.charAt(0), before, primitive(1), at);
  if (place) setMember(m, place.owner, place.key, after, undefined, at);
  else bind(m, node.argument, after, scope, false);
  return node.prefix ? after : before;
}
