import type { Node } from '@babel/types';
import { valueOf } from '../values/entries.js';
import { ALWAYS } from '../values/guard.js';
import { type Entry, unknown } from '../values/value.js';
import { escape } from './escape.js';
import { mentionsIn } from './free-names.js';
import type { Machine } from './machine.js';
import type { Scope } from './scope.js';
import { isStrict } from './strictness.js';

const uses = new WeakMap<Node, boolean>();

export function usesArguments(node: Node, { file }: Scope): boolean {
  let answer = uses.get(node);
  answer ??=
    node.type !== 'ArrowFunctionExpression' &&
    file.slice(node).includes('arguments') &&
    mentionsIn(node).some(({ name }) => name === 'arguments');
  uses.set(node, answer);
  return answer;
}

/** Outside strict mode, the items of `arguments` and the plain parameters are the same variables. */
export function linkArguments(m: Machine, node: Node, params: Node[], scope: Scope): void {
  const list = scope.find('arguments')?.value;
  if (list?.kind !== 'array') return;
  const { items } = list;
  const at = { file: scope.file, node };
  if (!params.every((param) => param.type === 'Identifier') || isStrict(at)) return;
  const reason = 'the function changes both `arguments` and its parameters';
  params.slice(0, items.length).forEach(({ name }, index) => {
    const given = scope.find(name)?.value;
    const isInPlace = (): boolean =>
      list.items.length === items.length && list.items.every(({ when, spread }) => when === ALWAYS && !spread);
    let isAssigned = false;
    scope.link(name, {
      born: m.when,
      get value() {
        if (isInPlace()) return valueOf(list.items[index] as Entry);
        return given && list.items === items && !isAssigned ? given : unknown(reason, at, name);
      },
      set value(value) {
        isAssigned = true;
        if (isInPlace()) list.items = list.items.with(index, { key: '', value, when: ALWAYS });
        else escape(m, [list, value], reason, at);
      },
    });
  });
}
