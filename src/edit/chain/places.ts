// Where new calls can go, and how they are indented there.
import type { Node } from '@babel/types';
import type { Origin } from '../../source/source-file.js';
import { styleOf } from '../../source/style.js';
import { ancestorsOf, isFunction, parentOf, startOf } from '../../source/syntax.js';
import { type Chain, type ChainCall, type ChainPart, isWithin, ownerOf } from '../../values/chain.js';
import { ALWAYS, and, any, asWritten, type Guard, implies } from '../../values/guard.js';
import { type Code, copyOf, expression } from '../code.js';
import { holdsStatements } from '../list-layout.js';
import type { Link } from '../operations.js';
import { template } from '../structure.js';
import { prepare } from '../targets.js';
import { type NewStep, stepCode } from './spell.js';
import { memberOfStep, nameOfStep, type Step, stepsTo, wholeChain } from './steps.js';

export const callsAt = (chain: Chain, node: Node): ChainCall[] => chain.calls.filter(({ site }) => site.node === node);

/** Whether the call also runs for other parts, as in a helper that is used twice. */
export const isShared = ({ site, on, gives }: ChainCall): boolean =>
  callsAt(on.chain, site.node).some((other) => other.on !== on || other.gives !== gives);

function existenceOf(part: ChainPart): Guard {
  if (!part.parent) return part.self.born;
  const slots = part.name === undefined ? [] : part.parent.slots.filter((slot) => slot.part === part);
  return and(existenceOf(part.parent), slots.length > 0 ? any(slots.map(({ when }) => when)) : ALWAYS);
}

export const alwaysRuns = ({ when }: ChainCall, part: ChainPart): boolean =>
  implies(asWritten(existenceOf(part)), asWritten(when));

export const touches = ({ on, gives }: ChainCall, part: ChainPart): boolean =>
  isWithin(on, part) || isWithin(gives, part);

export const sharedCallsOf = (part: ChainPart | undefined): ChainCall[] =>
  part?.chain.calls.filter((call) => touches(call, part) && isShared(call)) ?? [];

/** A call that returns the part wherever that exists, so that more calls can follow it. */
export function lastCallGiving(part: ChainPart, evenAfterChildren = false): ChainCall | undefined {
  const calls = part.chain.calls.filter((call) => call.gives === part && alwaysRuns(call, part));
  const own = calls.filter((call) => !isShared(call));
  const usable = own.length > 0 || part.name === undefined ? own : calls;
  return (!evenAfterChildren && usable.findLast(({ method }) => method !== 'end')) || usable.at(-1);
}

/** The indentation of a step that starts its line. */
function indentOfStep({ file }: Origin, step: Step): string | undefined {
  const start = startOf(memberOfStep(step).property);
  return /^([ \t]*)\.$/.exec(file.text.slice(file.lineStart(start), start))?.[1];
}

/** Whether chains are indented further for each part they enter, going by this one, else by the others. */
function isNested(chain: Chain, near?: Origin): boolean {
  const wholes = [near, ...chain.calls.map(({ site }) => site)].flatMap((site) => (site ? [wholeChain(site)] : []));
  for (const whole of wholes) {
    const lines = stepsTo(whole.node).steps.filter((step) => indentOfStep(whole, step) !== undefined);
    if (new Set(lines.map((step) => indentOfStep(whole, step))).size > 1) return true;
    if (lines.slice(0, -1).some((step) => callsAt(chain, step).some(({ on, gives }) => gives && gives !== on)))
      return false;
  }
  return true;
}

/** The steps, put after `anchor`, an expression that gives `part`. */
export function linkAfter(anchor: Origin, part: ChainPart, steps: NewStep[]): Link {
  const { file, node } = anchor;
  const whole = wholeChain(anchor);
  const all = stepsTo(whole.node).steps;
  const lines = all.flatMap((step) => {
    const indent = indentOfStep(whole, step);
    return indent === undefined ? [] : [{ step, indent }];
  });
  const unit = isNested(part.chain, anchor) ? styleOf(file).indent : '';
  // A member's line belongs to the part that the member is read from.
  const calledOn = (step: Step): ChainPart | undefined => {
    const next = all[all.indexOf(step) + 1];
    return step.type === 'CallExpression' ? callsAt(part.chain, step)[0]?.on : next && calledOn(next)?.parent;
  };
  const sibling = lines.find(({ step }) => calledOn(step) === part && nameOfStep(step) !== 'end');
  const above = lines.findLast(({ step }) => (step.end ?? 0) <= (node.end ?? 0));
  const indent = sibling?.indent ?? (above ? above.indent + unit : lines[0]?.indent);
  const followsCallOnLine = (step: Step | undefined): boolean =>
    !!step && !lines.some((line) => line.step === step) && all[all.indexOf(step) - 1]?.type === 'CallExpression';
  const own = all.find((step) => step === node);
  const next = all[all.findIndex((step) => step === node) + 1];
  const opens = (at: number): boolean => steps[at]?.depth === 0 && (steps[at + 1]?.depth ?? 0) > 0;
  // Where an item is written on one line, so is a new one.
  const isCompact =
    followsCallOnLine(own) ||
    (steps.some((_, at) => opens(at)) && !!next && followsCallOnLine(all[all.indexOf(next) + 1]));
  const startsLine = (at: number): boolean =>
    isCompact ? opens(at) && !!sibling && !followsCallOnLine(next) : unit !== '' || at === 0 || !!steps[at - 1]?.args;
  const placed = steps.map(({ depth, leaves }, at) => ({
    indent: indent !== undefined && startsLine(at) ? indent + unit.repeat(depth) : undefined,
    needs: namersOf(leaves ?? part),
  }));
  return { kind: 'link', file, node, value: prepare(steps.map(stepCode), anchor), steps: placed };
}

const namersOf = (part: ChainPart | undefined): Node[] =>
  part ? [...(part.name !== undefined && part.site ? [part.site.node] : []), ...namersOf(part.parent)] : [];

/** A statement of the chain, and an expression there that gives one of its parts. */
export interface Foothold {
  statement: Origin;
  side: 'before' | 'after';
  expression: Code;
  part: ChainPart;
}

export function footholdAt(call: ChainCall): Foothold | undefined {
  const { file } = call.site;
  const whole = wholeChain(call.site);
  const first = stepsTo(whole.node).steps.find((step) => step.type === 'CallExpression');
  let part = first && callsAt(call.on.chain, first)[0]?.on;
  if (!first || !part || isShared(call)) return undefined;
  let node: Node = memberOfStep(first).object;
  while (
    node.type === 'MemberExpression' &&
    part.parent &&
    part.name === undefined &&
    nameOfStep(node) === part.member?.property
  ) {
    [node, part] = [node.object, part.parent];
  }
  const around = [whole.node, ...ancestorsOf(whole)];
  const at = around.findIndex(holdsStatements);
  const statement = around[at - 1];
  const { head } = stepsTo(node);
  const isNamed = head.type === 'Identifier' || head.type === 'ThisExpression';
  if (!statement || !isNamed || around.slice(0, at).some(isFunction)) return undefined;
  const isLast = call.method === 'toConfig' || statement.type === 'ReturnStatement';
  return {
    statement: { file, node: statement },
    side: isLast ? 'before' : 'after',
    expression: copyOf({ file, node }),
    part,
  };
}

/** Where a statement about `part` runs after all that has been said about it. */
export function footholdFor(part: ChainPart): Foothold | undefined {
  const { calls } = part.chain;
  const last = calls.findLastIndex((call) => touches(call, part));
  const usable = calls.flatMap((call, at) => {
    const foothold = alwaysRuns(call, part) ? footholdAt(call) : undefined;
    return foothold && isWithin(part, foothold.part) ? [{ ...foothold, at }] : [];
  });
  const next = last < 0 ? undefined : usable.find(({ at }) => at >= last);
  if (next) return next.at === last ? next : { ...next, side: 'before' };
  const chosen = last < 0 ? (usable.findLast(({ side }) => side === 'after') ?? usable.at(-1)) : undefined;
  return chosen ?? (part.chain.host ? undefined : (usable.at(-1) ?? declarationOf(part)));
}

function declarationOf(part: ChainPart): Foothold | undefined {
  if (part.parent) return declarationOf(part.parent);
  const [declarator, statement] = part.site ? ancestorsOf(part.site) : [];
  if (!part.site || !statement || declarator?.type !== 'VariableDeclarator' || declarator.id.type !== 'Identifier')
    return undefined;
  const place = { file: part.site.file, node: statement };
  const list = parentOf(place);
  return list && holdsStatements(list)
    ? { statement: place, side: 'after', expression: expression(declarator.id.name), part }
    : undefined;
}

/** The steps that lead from a part down to one inside it. */
export function pathBetween(outer: ChainPart, inner: ChainPart): NewStep[] {
  const owner = ownerOf(inner);
  if (inner === outer || !owner) return [];
  if (inner.name === undefined) return [...pathBetween(outer, owner), { name: inner.member?.property ?? '', depth: 0 }];
  if (inner.parent === outer) return [{ name: 'get', args: [inner.name], depth: 0 }];
  return [
    ...pathBetween(outer, owner),
    { name: inner.parent?.member?.item?.method ?? '', args: [inner.name], depth: 0 },
  ];
}

/** A whole statement: short ones on one line, others a call a line. */
export function statementOf(chain: Chain, head: Code, path: NewStep[], rest: NewStep[]): Code {
  const named = path.filter(({ args }) => args).length;
  const steps = [
    ...path.map((step, at) => ({ ...step, depth: path.slice(0, at).filter(({ args }) => args).length })),
    ...rest.map((step) => ({ ...step, depth: step.depth + named })),
  ];
  while (steps.at(-1)?.name === 'end') steps.pop();
  const firstCall = steps.findIndex(({ args }) => args);
  const isShort = steps.filter(({ args }) => args).length <= 2;
  const unit = isNested(chain) ? '  ' : '';
  const leads = steps.map(({ depth }, at) => {
    if (isShort || at < firstCall || (unit === '' && at > firstCall && !steps[at - 1]?.args)) return '';
    return `\n  ${unit.repeat(Math.max(0, depth - (steps[firstCall]?.depth ?? 0)))}`;
  });
  return template(['', ...leads, ''], [head, ...steps.map(stepCode)]);
}
