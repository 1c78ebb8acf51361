import type * as t from '@babel/types';
import { isFunction, walk } from '../source/syntax.js';
import { narrow, optionsOf, truthiness, whenValue } from '../values/choice.js';
import { ownPresence, valueOf } from '../values/entries.js';
import { ALWAYS, and, type Guard, NEVER, newFact, or, unless } from '../values/guard.js';
import {
  type Entry,
  isOpaque,
  type ObjectValue,
  primitive,
  UNDEFINED,
  type Unknown,
  type Value,
} from '../values/value.js';
import { liveItems } from './builtins/array-visits.js';
import { CHANGED_IN_LOOP } from './builtins/collections.js';
import { enumerableKeys } from './builtins/keys.js';
import { awaited } from './builtins/promises.js';
import { anyRound, forget, UNKNOWN_ROUNDS, withinLimits } from './escape.js';
import { LIMITS } from './limits.js';
import type { Machine } from './machine.js';
import { bind } from './patterns.js';
import { iterate, unseenItem } from './positions.js';
import type { Scope } from './scope.js';

/** Where `break` and `continue` lead, and the branches that have gone there. */
export interface Exit {
  labels: string[];
  kind: 'loop' | 'switch' | 'label';
  broken: Guard;
  continued: Guard;
}

type Run = (statement: t.Node, scope: Scope) => void;

export function runLoop(m: Machine, node: t.Loop, outer: Scope, exit: Exit, run: Run): void {
  const body = (scope: Scope): void => {
    m.spend();
    run(node.body, scope);
    m.when = or(m.when, exit.continued);
    exit.continued = NEVER;
  };
  const outcome = withinLimits(m, node, outer, [], () => {
    m.depth += 1;
    if (node.type === 'ForInStatement' || node.type === 'ForOfStatement') overItems(m, node, outer, body);
    else whileTrue(m, node, outer.child(), exit, body, run);
    m.depth -= 1;
    return UNDEFINED;
  });
  if (outcome.kind === 'unknown') allowForJumps(m, node, outer, outcome);
}

/** The rounds of a loop that were not run may leave more than the loop. */
function allowForJumps(m: Machine, loop: t.Loop, scope: Scope, result: Unknown): void {
  let returns = false;
  walk(loop, (node) => {
    returns ||= node.type === 'ReturnStatement';
    if (node.type !== 'LabeledStatement' && 'label' in node && node.label) m.unsure ??= result.reason;
    return !isFunction(node);
  });
  if (!returns) return;
  m.only(newFact('branch', 'the loop returns', 'the loop ends'), () => {
    scope.frame.returns.push({ value: result, when: m.when });
    m.when = NEVER;
  });
}

function overItems(m: Machine, node: t.ForXStatement, outer: Scope, body: (scope: Scope) => void): void {
  const source = m.evaluate(node.right, outer);
  const { left } = node;
  const list = node.type === 'ForInStatement' ? enumerableKeys(m, source) : source;
  const versions = (): unknown[] =>
    optionsOf(list).map(({ value }) => value.kind === 'object' && value.model?.version?.());
  const before = versions();
  // A key that an earlier round has deleted is passed over.
  const stays = ({ value: key }: Entry): Guard =>
    node.type === 'ForInStatement' && key.kind === 'primitive'
      ? whenValue(source, (form) => (form.kind === 'object' ? holds(form, String(key.value)) : ALWAYS))
      : ALWAYS;
  const target = left.type === 'VariableDeclaration' ? (left.declarations[0]?.id as t.Node) : left;
  const round = (value: Value): void => {
    const scope = outer.child();
    const isOwn = left.type === 'VariableDeclaration' && left.kind !== 'var';
    bind(m, target, 'await' in node && node.await ? awaited(m, value) : value, scope, isOwn);
    body(scope);
  };
  for (const [item] of liveItems(
    m,
    list.kind === 'array' ? list : m.array(iterate(m, list, { file: outer.file, node: node.right })),
    true,
  )) {
    // One round stands for all the items that cannot be seen.
    m.only(
      item.spread ? and(item.when, newFact('branch', 'the loop has items')) : m.decide(and(item.when, stays(item))),
      () => {
        if (!item.spread) return round(narrow(valueOf(item), m.when));
        anyRound(m, { node: node.body, scope: outer }, () => round(unseenItem([item])));
      },
    );
  }
  if (versions().some((version, at) => version !== before[at])) m.unsure ??= CHANGED_IN_LOOP;
}

const holds = (object: ObjectValue | undefined, key: string): Guard =>
  object ? or(ownPresence(object, key), holds(object.prototype, key)) : NEVER;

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
    if (uncountable) {
      const entering = m.when;
      forget(m, node, scope, UNKNOWN_ROUNDS, conditional >= LIMITS.conditionalRounds);
      anyRound(m, undefined, () => body(scope));
      // A round that breaks out may be a later one, so its variables are unknown too.
      const going = m.when;
      m.when = entering;
      forget(m, node, scope, UNKNOWN_ROUNDS, false);
      m.when = going;
      return;
    }
    body(scope);
    scope = scope.copy();
    if (node.type === 'ForStatement' && node.update && m.when !== NEVER) m.evaluate(node.update, scope);
    if (m.when !== entered) conditional += 1;
  }
}
