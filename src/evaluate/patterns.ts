import type { MemberExpression, Node, OptionalMemberExpression } from '@babel/types';
import { staticKey, unwrap } from '../source/syntax.js';
import { narrow } from '../values/choice.js';
import { not } from '../values/guard.js';
import { primitive, type Site, UNDEFINED, type Value } from '../values/value.js';
import { copyInto } from './builtins/keys.js';
import { withFewForms } from './escape.js';
import { withFormsJoined } from './join-forms.js';
import { noteDestructured } from './lookups.js';
import type { Machine } from './machine.js';
import { computedMember, deleteMember, setMember } from './members.js';
import { strictlyEqual } from './operators.js';
import { itemAt, iterate } from './positions.js';
import { assignBinding, type Scope } from './scope.js';
import { isConstant } from './strictness.js';

export function keyOf(m: Machine, node: Node, scope: Scope): Value {
  const name = staticKey(node);
  if (name !== undefined) return primitive(name);
  return m.evaluate(
    'key' in node ? (node.key as Node) : (node as MemberExpression | OptionalMemberExpression).property,
    scope,
  );
}

/** Gives a pattern's variables their values: new ones with `declare`, else existing ones. */
export function bind(m: Machine, target: Node, value: Value, scope: Scope, declare: boolean, site?: Site): void {
  const node = unwrap(target);
  const at = { file: scope.file, node };
  switch (node.type) {
    case 'Identifier': {
      if (declare) return scope.declare(node.name, withFormsJoined(m, value), m.when);
      if (m.thrown && isConstant(at, node)) return m.fail(at);
      const binding = m.bindingOf(node.name, scope);
      assignBinding(binding, value, m.when);
      if (binding.value.kind === 'choice') binding.value = withFewForms(m, withFormsJoined(m, binding.value), at);
      return;
    }
    case 'MemberExpression':
      return setMember(m, m.evaluate(node.object, scope), keyOf(m, node, scope), value, site, at);
    case 'TSParameterProperty':
      return bind(m, node.parameter, value, scope, declare);
    case 'AssignmentPattern': {
      const missing = m.decide(strictlyEqual(value, UNDEFINED));
      const arms = [
        { value: node.right, when: missing },
        { value: undefined, when: not(missing) },
      ];
      return bind(
        m,
        node.left,
        m.fork(arms, (fallback) => (fallback ? m.evaluate(fallback, scope) : narrow(value, m.when))),
        scope,
        declare,
      );
    }
    case 'ArrayPattern': {
      const items = iterate(m, value, at);
      return node.elements.forEach((element, index) => {
        if (element?.type !== 'RestElement')
          return element && bind(m, element, itemAt(m, items, index), scope, declare);
        const array = m.array(items);
        m.trace?.picks(at, [array]);
        bind(
          m,
          element.argument,
          m.call(m.member(array, 'slice'), [primitive(index)], { self: array, at }),
          scope,
          declare,
        );
      });
    }
    case 'ObjectPattern': {
      const taken: Value[] = [];
      if (node.properties[0]?.type !== 'ObjectProperty') m.failIfNullish(value, at);
      for (const property of node.properties) {
        if (property.type === 'RestElement') {
          const rest = m.object(at);
          copyInto(m, rest, value);
          m.trace?.picks(at, [rest]);
          for (const key of taken) deleteMember(m, rest, key, at);
          bind(m, property.argument, rest, scope, declare);
        } else {
          const key = keyOf(m, property, scope);
          taken.push(key);
          const read = { file: scope.file, node: property };
          const found = computedMember(m, value, key, read);
          noteDestructured(m, read, value, found);
          bind(m, property.value, found, scope, declare);
        }
      }
    }
  }
}
