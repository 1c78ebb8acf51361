import type * as t from '@babel/types';
import { narrow, nullishness, truthiness } from '../values/choice.js';
import { ALWAYS, type Guard, not } from '../values/guard.js';
import { UNDEFINED, type Value } from '../values/value.js';
import type { Machine } from './machine.js';
import type { Scope } from './scope.js';

/** Runs the arm or arms that `test` allows, and remembers one that it rules out. */
export function branch(
  m: Machine,
  test: Guard,
  scope: Scope,
  yes: t.Node,
  no: t.Node | null | undefined,
  run: (arm: t.Node) => Value | void,
  otherwise: () => Value = () => UNDEFINED,
): Value {
  const taken = m.decide(test);
  const runArm = (arm: t.Node | null | undefined): Value | void => {
    if (!arm) return otherwise();
    m.reached.add(arm);
    return run(arm);
  };
  if (taken.test)
    return m.fork(
      [
        { value: yes, when: taken },
        { value: no, when: not(taken) },
      ],
      runArm,
    );
  const skipped = taken === ALWAYS ? no : yes;
  if (skipped) m.passedOver.set(skipped, scope);
  if (skipped) m.skippedArms += 1;
  return runArm(taken === ALWAYS ? yes : no) ?? UNDEFINED;
}

export function shortCircuit(
  m: Machine,
  operator: string,
  left: Value,
  right: t.Node,
  scope: Scope,
  run: () => Value,
): Value {
  const goesOn = operator === '&&' ? truthiness(left) : operator === '||' ? not(truthiness(left)) : nullishness(left);
  return branch(m, goesOn, scope, right, undefined, run, () => narrow(left, m.when));
}
