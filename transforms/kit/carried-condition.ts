// Writing, in another place, the condition under which something holds, from tests that the config already makes.
import type { Node } from '@babel/types';
import { code, type Code, copyOf, type NewValue } from '../../src/edit/code.js';
import type { Test } from '../../src/evaluate/evaluation.js';
import { declarationOf, freeNames, hasEffects, mentionsOf, nameOutOfScope } from '../../src/source/bindings.js';
import type { Origin } from '../../src/source/source-file.js';
import { parentOf, startOf, unwrap } from '../../src/source/syntax.js';
import { truthiness } from '../../src/values/choice.js';
import { ALWAYS, and, any, asWritten, type Guard, implies, NEVER, not, or } from '../../src/values/guard.js';
import type { CallTrail } from '../../src/values/value.js';

/** One evaluation of the place where the condition is to stand. */
export interface Occasion {
  tests: Test[];
  via?: CallTrail;
  /** The branches on which the place matters. */
  given: Guard;
  wanted: Guard;
}

/** Gives the code that is `yes` where the condition holds and `no` elsewhere. */
export type Condition = (yes: NewValue, no: NewValue) => NewValue;

/** The condition that always holds. */
export const CERTAIN: Condition = (yes) => yes;

interface Term {
  test: Origin;
  negated: boolean;
  /** For each occasion: where the term holds, and where it is safe to evaluate. */
  meanings: { holds: Guard; ran: Guard }[];
}

const MAX_TERMS = 40;

/** A condition to write at a place, so that a value is there on exactly the wanted branches. Undefined if there is none. */
export function conditionAt(at: Origin, occasions: Occasion[]): Condition | undefined {
  if (occasions.every(({ given, wanted }) => implies(given, wanted))) return CERTAIN;
  if (occasions.every(({ given, wanted }) => and(given, wanted) === NEVER)) return (_, no) => no;
  const terms = termsAt(at, occasions);
  const fits = (first: Term, second?: Term, join = and): boolean =>
    occasions.every(({ given, wanted }, index) => {
      const [a, b] = [first.meanings[index], second?.meanings[index]];
      if (!a || !implies(given, a.ran)) return false;
      if (b && !implies(and(given, join === and ? a.holds : not(a.holds)), b.ran)) return false;
      return and(given, b ? join(a.holds, b.holds) : a.holds) === and(given, wanted);
    });
  const single = terms.find((term) => fits(term));
  if (single) return (yes, no) => ternary(copyOf(single.test), single.negated ? [no, yes] : [yes, no]);
  const few = terms.slice(0, MAX_TERMS);
  for (const first of few) {
    for (const second of few) {
      const [a, b] = [codeOf(first), codeOf(second)];
      if (fits(first, second, and)) return (yes, no) => ternary(code`${a} && ${b}`, [yes, no]);
      if (fits(first, second, or)) return (yes, no) => ternary(code`${a} || ${b}`, [yes, no]);
    }
  }
  return undefined;
}

const codeOf = ({ test, negated }: Term): Code => (negated ? code`!${copyOf(test)}` : copyOf(test));

const ternary = (test: Code, arms: [NewValue, NewValue]): Code =>
  code`${test} ? ${arms[0] ?? code`undefined`} : ${arms[1] ?? code`undefined`}`;

function termsAt(at: Origin, occasions: Occasion[]): Term[] {
  const places = new Map<Node, Origin>((occasions[0]?.tests ?? []).map(({ file, node }) => [node, { file, node }]));
  const terms = [...places.values()].flatMap((place): (Term & { isInlined: boolean })[] => {
    const meanings = occasions.flatMap((occasion) => meaningOf(place.node, occasion) ?? []);
    if (meanings.length < occasions.length) return [];
    const bare = unwrap(place.node);
    const isNot = bare.type === 'UnaryExpression' && bare.operator === '!';
    const own = { file: place.file, node: isNot ? bare.argument : bare };
    const test = [own, initialValueOf(own)].find((each) => each && canStandAt(each, at));
    if (!test) return [];
    const opposite = meanings.map(({ holds, ran }) => ({ holds: and(ran, not(holds)), ran }));
    return [
      { test, negated: isNot, meanings, isInlined: test !== own },
      { test, negated: !isNot, meanings: opposite, isInlined: test !== own },
    ];
  });
  return terms.sort((a, b) => Number(a.isInlined) - Number(b.isInlined));
}

/** A test in a function that runs several times counts as it was in the call that made the place. */
function meaningOf(node: Node, { tests, via }: Occasion): Term['meanings'][number] | undefined {
  const all = tests.filter((test) => test.node === node && asWritten(test.when) !== NEVER);
  const trails = new Set<CallTrail | undefined>();
  for (let trail = via; trail; trail = trail.outer) trails.add(trail);
  const own = all.filter((test) => trails.has(test.via));
  const runs = (own.length > 0 ? own : all).map(({ value, when }) => ({
    ran: asWritten(when),
    holds: asWritten(and(when, truthiness(value))),
  }));
  const holds = any(runs.map((run) => run.holds));
  if (runs.length === 0 || runs.some((run) => and(holds, run.ran) !== run.holds)) return undefined;
  return { holds, ran: any(runs.map((run) => run.ran)) };
}

function initialValueOf(at: Origin): Origin | undefined {
  if (at.node.type !== 'Identifier' || assignmentsTo(at.node.name, at).length > 0) return undefined;
  const declared = declarationOf(at.node.name, at)?.node;
  const isPlain = declared?.type === 'VariableDeclarator' && declared.id.type === 'Identifier';
  return isPlain && declared.init ? { file: at.file, node: declared.init } : undefined;
}

function assignmentsTo(name: string, at: Origin): Node[] {
  const { file } = at;
  return mentionsOf(name, { file, node: declarationOf(name, at)?.scope ?? file.root }).filter((node) => {
    const parent = parentOf({ file, node });
    return parent?.type === 'AssignmentExpression' && parent.left === node;
  });
}

function canStandAt(test: Origin, at: Origin): boolean {
  if (hasEffects(test.node) || nameOutOfScope(test, at) !== undefined) return false;
  const earliest = Math.min(startOf(test.node), startOf(at.node));
  return freeNames(test).every((name) => assignmentsTo(name, test).every((node) => startOf(node) < earliest));
}

/** Lets an option's own expression, such as the `!isProd` of `disable: !isProd`, serve as a test. */
export const asTest = (at: Origin, value: Test['value']): Test => ({ ...at, value, when: ALWAYS });
