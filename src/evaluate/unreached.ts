import type { Node } from '@babel/types';
import { InputError } from '../source/errors.js';
import { isFunction } from '../source/syntax.js';
import { LimitExceeded, newFact } from '../values/guard.js';
import { unknown } from '../values/value.js';
import { CONFIG_CODE } from './config-shape.js';
import { type Machine, reasonFor } from './machine.js';
import type { Scope } from './scope.js';
import { execute } from './statements.js';

/** Each round runs the code that the one before has come upon. */
const MAX_ROUNDS = 12;

/** Evaluates config-like code that never ran. It runs on a branch that the config as written never takes. */
export function evaluateUnreached(m: Machine): void {
  const { when } = m;
  const never = newFact('outside', 'code that is never reached runs');
  const visit = (node: Node, scope: Scope, run: () => void): void => {
    if (m.reached.has(node) || !CONFIG_CODE.test(scope.file.slice(node))) return;
    m.reached.add(node);
    Object.assign(m, { when: never, depth: 0, thrown: undefined });
    try {
      run();
    } catch (error) {
      // Code that never runs may name files that are broken.
      if (!(error instanceof LimitExceeded || error instanceof RangeError || error instanceof InputError)) throw error;
      if (!(error instanceof InputError)) m.giveUp(reasonFor(error), { file: scope.file, node });
    }
  };
  for (let round = 0, before = -1; round < MAX_ROUNDS && before !== m.reached.size; round += 1) {
    before = m.reached.size;
    for (const [node, scope] of [...m.passedOver]) {
      const isStatement = /(Statement|Declaration)$/.test(node.type);
      visit(node, scope, () => (isStatement ? execute(m, node, scope) : void m.evaluate(node, scope)));
    }
    for (const [closure, { node, scope }] of [...m.closures]) {
      const args = isFunction(node)
        ? (node.params as Node[]).map((param) =>
            unknown('nothing is seen to call the function', { file: scope.file, node: param }),
          )
        : [];
      visit(node, scope, () =>
        closure.invoke(args, { self: unknown('nothing is seen to call the function', undefined, 'this') }),
      );
    }
  }
  m.when = when;
}
