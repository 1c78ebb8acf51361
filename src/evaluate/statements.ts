import type * as t from '@babel/types';
import { declarationOf } from '../source/bindings.js';
import { ancestorsOf, hoistedVariables, isFunction, namesIn } from '../source/syntax.js';
import { choose, truthiness } from '../values/choice.js';
import { write } from '../values/entries.js';
import { ALWAYS, and, any, NEVER, or, unless } from '../values/guard.js';
import { primitive, UNDEFINED, type Value } from '../values/value.js';
import { branch } from './branches.js';
import { forget, forgetScope } from './escape.js';
import { evaluate } from './expressions.js';
import { makeClass, makeFunction } from './functions.js';
import { type Exit, runLoop } from './loops.js';
import type { Machine } from './machine.js';
import { binary, strictlyEqual } from './operators.js';
import { bind } from './patterns.js';
import { assignBinding, type Scope } from './scope.js';
import { functionAround, isStrict, keywordOf } from './strictness.js';

export function hoistVariables(m: Machine, statements: t.Node[], scope: Scope): void {
  for (const name of statements.flatMap(hoistedVariables).flatMap(({ id }) => namesIn(id))) {
    if (!scope.declares(name)) scope.declare(name, UNDEFINED, m.when);
  }
}

export function hoistFunctions(m: Machine, statements: t.Node[], scope: Scope): void {
  for (const statement of statements) {
    const node = ('declaration' in statement && statement.declaration) || statement;
    if (node.type === 'FunctionDeclaration' && node.id)
      scope.declare(node.id.name, makeFunction(m, node, scope), m.when);
  }
}

export function runBody(m: Machine, statements: t.Node[], scope: Scope): void {
  hoistVariables(m, statements, scope);
  runBlock(m, statements, scope, []);
}

function runBlock(m: Machine, statements: t.Node[], scope: Scope, exits: Exit[]): void {
  hoistFunctions(m, statements, scope);
  for (const statement of statements) {
    if (m.when === NEVER) m.passedOver.set(statement, scope);
    else execute(m, statement, scope, exits);
  }
}

/** Runs code that `break` can leave. */
function within(
  m: Machine,
  exits: Exit[],
  kind: Exit['kind'],
  labels: string[],
  run: (exit: Exit, inner: Exit[]) => void,
): void {
  const exit = { labels, kind, broken: NEVER, continued: NEVER };
  run(exit, [...exits, exit]);
  m.when = or(m.when, exit.broken);
}

export function execute(m: Machine, node: t.Node, scope: Scope, exits: Exit[] = [], labels: string[] = []): void {
  m.steps += 1;
  m.reached.add(node);
  switch (node.type) {
    case 'ExpressionStatement':
      return void evaluate(m, node.expression, scope, true);
    case 'VariableDeclaration':
      for (const { id, init } of node.declare ? [] : node.declarations) {
        if (init || node.kind !== 'var')
          bind(m, id, init ? evaluate(m, init, scope) : UNDEFINED, scope, node.kind !== 'var');
      }
      return;
    case 'ClassDeclaration':
      return node.id && !node.declare ? scope.declare(node.id.name, makeClass(m, node, scope), m.when) : undefined;
    case 'FunctionDeclaration':
      return leakFromBlock(m, node, scope);
    case 'TSEnumDeclaration':
      return scope.declare(node.id.name, enumeration(m, node, scope), m.when);
    case 'BlockStatement':
      return runBlock(m, node.body, scope.child(), exits);
    case 'IfStatement':
      return void branch(m, truthiness(m.test(node.test, scope)), scope, node.consequent, node.alternate, (arm) =>
        execute(m, arm, scope, exits),
      );
    case 'ReturnStatement': {
      const value = node.argument ? evaluate(m, node.argument, scope) : UNDEFINED;
      scope.frame.returns.push({ value, when: m.when });
      m.when = NEVER;
      return;
    }
    case 'ThrowStatement':
      return m.throw(evaluate(m, node.argument, scope));
    case 'TryStatement':
      return tryCatch(m, node, scope, exits);
    case 'SwitchStatement':
      return within(m, exits, 'switch', labels, (_, inner) => switchCases(m, node, scope.child(), inner));
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      return within(m, exits, 'loop', labels, (exit, inner) =>
        runLoop(m, node, scope, exit, (statement, where) => execute(m, statement, where, inner)),
      );
    case 'LabeledStatement':
      labels = [...labels, node.label.name];
      return within(m, exits, 'label', labels, (_, inner) => execute(m, node.body, scope, inner, labels));
    case 'BreakStatement':
    case 'ContinueStatement': {
      const field = node.type === 'BreakStatement' ? 'broken' : 'continued';
      const fits = ({ kind }: Exit): boolean => kind === 'loop' || (kind === 'switch' && field === 'broken');
      const exit = exits.findLast((candidate) =>
        node.label ? candidate.labels.includes(node.label.name) : fits(candidate),
      );
      if (exit) exit[field] = or(exit[field], m.when);
      m.when = NEVER;
      return;
    }
    case 'WithStatement':
      return forgetScope(m, scope, '`with` is not modelled', { file: scope.file, node });
    case 'TSModuleDeclaration':
      return 'declare' in node && node.declare
        ? undefined
        : forget(m, node, scope, 'this kind of statement is not modelled', true);
    default:
      // The first part of a `for` can be a bare expression. The other statements declare types or were hoisted.
      if (node.type.endsWith('Expression')) evaluate(m, node, scope, true);
  }
}

/** Outside strict mode, a function that is declared in a block also sets a variable of the function around it. */
function leakFromBlock(m: Machine, node: t.FunctionDeclaration, scope: Scope): void {
  const at = { file: scope.file, node };
  const [block, around] = ancestorsOf(at);
  if (!node.id || !around || isFunction(around) || block?.type.startsWith('Export') || isStrict(at)) return;
  const { name } = node.id;
  const value = scope.declares(name) && block?.type !== 'IfStatement' ? scope.find(name)?.value : undefined;
  const declared = declarationOf(name, { file: scope.file, node: around });
  const earlier = declared && { file: scope.file, node: declared.node };
  if (!earlier || functionAround(earlier) !== functionAround(at)) {
    if (!scope.top.declares(name)) scope.top.declare(name, UNDEFINED, ALWAYS);
  } else if (earlier.node.type !== 'FunctionDeclaration' && keywordOf(earlier) !== 'var') return;
  const binding = (value ? scope.parent : scope)?.find(name);
  if (binding) assignBinding(binding, value ?? makeFunction(m, node, scope), m.when);
}

function switchCases(m: Machine, node: t.SwitchStatement, scope: Scope, exits: Exit[]): void {
  const subject = evaluate(m, node.discriminant, scope);
  let unmatched = m.when;
  const entries = node.cases.map(({ test }) => {
    if (!test || unmatched === NEVER) return NEVER;
    m.when = unmatched;
    const entered = and(unmatched, m.decide(strictlyEqual(subject, evaluate(m, test, scope))));
    unmatched = unless(unmatched, entered);
    return entered;
  });
  m.when = NEVER;
  node.cases.forEach(({ test, consequent }, index) => {
    m.when = or(m.when, test ? (entries[index] ?? NEVER) : unmatched);
    runBlock(m, consequent, scope, exits);
  });
  if (node.cases.every(({ test }) => test)) m.when = or(m.when, unmatched);
}

function tryCatch(m: Machine, { block, handler, finalizer }: t.TryStatement, scope: Scope, exits: Exit[]): void {
  const { thrown: outer, trusting, when: before } = m;
  const thrown: NonNullable<Machine['thrown']> = [];
  if (handler) Object.assign(m, { thrown, trusting: false });
  execute(m, block, scope, exits);
  Object.assign(m, { thrown: outer, trusting });
  if (handler) {
    const finished = m.when;
    const inner = scope.child();
    m.when = any(thrown.map(({ when }) => when));
    if (handler.param) bind(m, handler.param, choose(thrown), inner, true);
    execute(m, handler.body, inner, exits);
    m.when = or(m.when, finished);
  }
  if (finalizer) {
    // It also runs on branches that have already returned.
    const going = m.when;
    const pending = [...scope.frame.returns, ...(m.thrown ?? [])];
    const jumps = exits.map((exit) => ({ exit, ...exit }));
    m.when = before;
    for (const exit of exits) exit.broken = exit.continued = NEVER;
    execute(m, finalizer, scope, exits);
    // Where it leaves early itself, that wins.
    const overridden = unless(before, m.when);
    for (const outcome of pending) outcome.when = unless(outcome.when, overridden);
    for (const { exit, broken, continued } of jumps) {
      exit.broken = or(exit.broken, unless(broken, overridden));
      exit.continued = or(exit.continued, unless(continued, overridden));
    }
    m.when = and(m.when, going);
  }
}

function enumeration(m: Machine, node: t.TSEnumDeclaration, outer: Scope): Value {
  const object = m.object({ file: outer.file, node });
  const scope = outer.child();
  scope.declare(node.id.name, object, m.when);
  let value: Value = primitive(-1);
  for (const { id, initializer } of node.members) {
    const name = id.type === 'Identifier' ? id.name : id.value;
    value = initializer ? evaluate(m, initializer, scope) : binary(m, '+', value, primitive(1));
    write(object, name, value);
    if (value.kind === 'primitive' && typeof value.value === 'number')
      write(object, String(value.value), primitive(name));
    scope.declare(name, value, m.when);
  }
  return object;
}
