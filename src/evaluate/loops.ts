import type * as t from '@babel/types';
import { narrow, optionsOf, truthiness } from '../values/choice.js';
import { valueOf } from '../values/entries.js';
import { and, type Guard, NEVER, newFact, or, unless } from '../values/guard.js';
import { isOpaque, primitive, UNDEFINED } from '../values/value.js';
import { listKeys } from './builtins/objects.js';
import { awaited } from './builtins/promises.js';
import { forget, withinLimits } from './escape.js';
import { LIMITS } from './limits.js';
import type { Machine } from './machine.js';
import { bind } from './patterns.js';
import { itemsOf, unseenItem } from './positions.js';
import type { Scope } from './scope.js';

/** Where `break` and `continue` lead, and the branches that have gone there. */
export interface Exit {
  labels: string[];
  kind: 'loop' | 'switch' | 'label';
  broken: Guard;
  continued: Guard;
}

type Run = (statement: t.Node, scope: Scope) => void;

const UNKNOWN_ROUNDS = 'it is changed by a loop whose rounds cannot be counted';

export function runLoop(m: Machine, node: t.Loop, outer: Scope, exit: Exit, run: Run): void {
  const body = (scope: Scope): void => {
    m.spend();
    run(node.body, scope);
    m.when = or(m.when, exit.continued);
    exit.continued = NEVER;
  };
  withinLimits(m, node, outer, [], () => {
    m.depth += 1;
    if (node.type === 'ForInStatement' || node.type === 'ForOfStatement') overItems(m, node, outer, body);
    else whileTrue(m, node, outer.child(), exit, body, run);
    m.depth -= 1;
    return UNDEFINED;
  });
}

function overItems(m: Machine, node: t.ForXStatement, outer: Scope, body: (scope: Scope) => void): void {
  const source = m.evaluate(node.right, outer);
  const { left } = node;
  for (const item of itemsOf(
    m,
    node.type === 'ForInStatement' ? listKeys(m, source, undefined, (key) => primitive(key)) : source,
  )) {
    // One round stands for all the items that cannot be seen.
    m.only(item.spread ? and(item.when, newFact('branch', 'the loop has items')) : m.decide(item.when), () => {
      if (m.when === NEVER) return;
      const scope = outer.child();
      const value = item.spread ? unseenItem([item]) : narrow(valueOf(item), m.when);
      const target = left.type === 'VariableDeclaration' ? (left.declarations[0]?.id as t.Node) : left;
      bind(
        m,
        target,
        'await' in node && node.await ? awaited(m, value) : value,
        scope,
        left.type === 'VariableDeclaration' && left.kind !== 'var',
      );
      body(scope);
      if (item.spread) forget(m, node.body, outer, UNKNOWN_ROUNDS, false);
    });
  }
}

function whileTrue(
  m: Machine,
  node: t.ForStatement | t.While,
  first: Scope,
  exit: Exit,
  body: (scope: Scope) => void,
  run: Run,
): void {
  let scope = first;
  if (node.type === 'ForStatement' && node.init) run(node.init, scope);
  if (node.type === 'DoWhileStatement') body(scope);
  for (let conditional = 0, entered = m.when; m.when !== NEVER; entered = m.when) {
    const test = node.test ? m.evaluate(node.test, scope) : primitive(true);
    const uncountable =
      conditional >= LIMITS.conditionalRounds || optionsOf(test, m.when).some(({ value }) => isOpaque(value));
    const goesOn = m.decide(truthiness(test));
    exit.broken = or(exit.broken, unless(m.when, goesOn));
    m.when = and(m.when, goesOn);
    if (m.when === NEVER) return;
    // The last round runs with unknown variables, and so stands for all that would follow.
    if (uncountable) forget(m, node, scope, UNKNOWN_ROUNDS, conditional >= LIMITS.conditionalRounds);
    body(scope);
    if (uncountable) return forget(m, node, scope, UNKNOWN_ROUNDS, false);
    scope = scope.copy();
    if (node.type === 'ForStatement' && node.update && m.when !== NEVER) m.evaluate(node.update, scope);
    if (m.when !== entered) conditional += 1;
  }
}
