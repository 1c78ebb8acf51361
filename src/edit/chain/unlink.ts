// Taking calls out of a chain.
import type { Node } from '@babel/types';
import { madeByHost } from '../../evaluate/packages/chain/parts.js';
import { declarationOf, mentionsOf } from '../../source/bindings.js';
import type { Origin } from '../../source/source-file.js';
import { contains, isFunction, parentOf } from '../../source/syntax.js';
import { type Chain, type ChainCall, type ChainPart, isWithin } from '../../values/chain.js';
import { NEVER } from '../../values/guard.js';
import type { CallTrail } from '../../values/value.js';
import type { Recorder } from '../recorder.js';
import { callsAt, touches } from './places.js';
import { isDiscarded, stepsTo, wholeChain } from './steps.js';

const argumentsAt = ({ node }: Origin): Node[] => (node.type === 'CallExpression' ? node.arguments : []);
const isInArgumentOf = (outer: Origin, inner: Origin): boolean =>
  outer.file === inner.file && argumentsAt(outer).some((argument) => contains(argument, inner.node));

function unlink(edit: Recorder, chain: Chain, { file, node }: Origin): void {
  // Naming an item again, or naming one of the host's, does nothing by itself.
  const isIdle = ({ site, on, gives, method }: ChainCall): boolean =>
    gives?.name !== undefined &&
    gives !== on &&
    method !== 'end' &&
    (gives.site !== site || madeByHost(gives) !== NEVER);
  const idle = stepsTo(wholeChain({ file, node }).node).steps.filter((step) => {
    const calls = callsAt(chain, step);
    return calls.length > 0 && calls.every(isIdle);
  });
  edit.operations.push({ kind: 'unlink', file, node, idle, dropComments: edit.options.dropComments });
  for (const argument of argumentsAt({ file, node })) {
    edit.operations.push({ kind: 'remove', file, node: argument, comments: 'drop' });
  }
}

export const unlinkCall = (edit: Recorder, { site, on }: ChainCall): void => unlink(edit, on.chain, site);

/** Takes out all that builds a part. Does nothing, and returns false, where other code needs some of that. */
export function unlinkPart(edit: Recorder, part: ChainPart): boolean {
  const calls = part.chain.calls.filter((call) => builds(call, part));
  const mergedAt = part.merged.length > 0 && !calls.some(({ method }) => method === 'merge');
  if (mergedAt || (part.name !== undefined && part.site?.kind !== 'chain')) return false;
  const helpers = [...new Set(calls.flatMap((call) => helperOnlyFor(part, call) ?? []))];
  const outside = calls.filter((call) => !helpers.some((helper) => trailsOf(call).includes(helper)));
  const called = helpers.map(({ call }) => call);
  const plan = planFor(part, calls, []) ?? (helpers.length > 0 ? planFor(part, outside, called) : undefined);
  for (const step of plan?.steps ?? []) unlink(edit, part.chain, step);
  for (const whole of plan?.wholes ?? []) edit.remove({ file: whole.file, node: whole.node });
  return plan !== undefined;
}

function builds(call: ChainCall, part: ChainPart): boolean {
  // Versions 1 and 2 make an item in a call that returns its owner.
  const makesItem = call.gives === call.on && [part, ...part.slots].some(({ site }) => site === call.site);
  return touches(call, part) || makesItem || onlyCallsBackFor(call, part);
}

/** For `when(test, callback)` and `batch(callback)`: whether the callbacks do nothing but build the part. */
function onlyCallsBackFor({ site, method, on }: ChainCall, part: ChainPart): boolean {
  if (method !== 'when' && method !== 'batch') return false;
  const isChain = (node: Node): boolean =>
    callsAt(on.chain, node.type === 'ExpressionStatement' ? node.expression : node).length > 0;
  const holdsOnlyChains = (callback: Node): boolean => {
    const body = isFunction(callback) ? (callback.body as Node) : callback;
    return (body.type === 'BlockStatement' ? body.body : [body]).every(isChain);
  };
  const inner = on.chain.calls.filter((call) => isInArgumentOf(site, call.site));
  const callbacks = argumentsAt(site).slice(method === 'when' ? 1 : 0);
  return inner.length > 0 && callbacks.every(holdsOnlyChains) && inner.every((call) => builds(call, part));
}

function trailsOf({ via }: ChainCall): CallTrail[] {
  const trails: CallTrail[] = [];
  for (let trail = via; trail; trail = trail.outer) trails.push(trail);
  return trails;
}

/** The outermost statement, such as `addRule('css')`, that leads to this call and builds no other part. */
function helperOnlyFor(part: ChainPart, call: ChainCall): CallTrail | undefined {
  const { calls } = part.chain;
  return trailsOf(call).findLast(({ call: at }) => {
    const made = calls.filter((other) => trailsOf(other).some((trail) => trail.call.node === at.node));
    const isPlainCall = at.node.type === 'CallExpression' && at.node.callee.type === 'Identifier';
    return isPlainCall && parentOf(at)?.type === 'ExpressionStatement' && made.every((other) => builds(other, part));
  });
}

interface Plan {
  steps: Origin[];
  /** The statements and variables that go whole. */
  wholes: Origin[];
}

function planFor(part: ChainPart, calls: ChainCall[], helpers: Origin[]): Plan | undefined {
  const { chain } = part;
  const plan: Plan = { steps: [], wholes: [...helpers] };
  const variables: Origin[] = [];
  // A helper gives each rule that it is called for the same item. Whether all may lose it is asked later.
  const twins = calls.flatMap(({ site }) => (site === part.site ? callsAt(chain, site.node) : []));
  const parts = [part, ...twins.flatMap(({ gives }) => (gives?.name === part.name && gives?.name ? gives : []))];
  const isInside = (call: ChainCall): boolean => parts.some((each) => builds(call, each));
  const outermost = calls.filter(
    ({ site }) => ![...calls.map((call) => call.site), ...helpers].some((outer) => isInArgumentOf(outer, site)),
  );
  for (const whole of new Map(
    outermost.map(({ site }) => wholeChain(site)).map((each) => [each.node, each]),
  ).values()) {
    const { steps } = stepsTo(whole.node);
    const made = steps.map((step) => callsAt(chain, step));
    if (made.some((each) => each.some(isInside) && !each.every(isInside))) return undefined;
    const parent = parentOf(whole);
    const last = made.at(-1) ?? [];
    const givesPart = last.some(isInside) && last.some(({ gives }) => !gives || isWithin(gives, part));
    const startsInside = made
      .flat()
      .slice(0, 1)
      .some(({ on }) => parts.some((each) => each.name !== undefined && isWithin(on, each)));
    if (startsInside || (givesPart && !isDiscarded(whole))) {
      const isVariable = parent?.type === 'VariableDeclarator' && parent.id.type === 'Identifier';
      if (!made.flat().every(isInside) || !(isVariable || parent?.type === 'ExpressionStatement')) return undefined;
      plan.wholes.push(isVariable ? { file: whole.file, node: parent } : whole);
      if (isVariable) variables.push({ file: whole.file, node: parent.id });
      continue;
    }
    // Walking backwards, `held` is what the step in hand gives.
    let held: ChainPart | undefined;
    for (const step of steps.toReversed()) {
      const own = made[steps.indexOf(step)] ?? [];
      const isMember = step.type === 'MemberExpression' && held?.name === undefined;
      const goes = own.some(isInside) || (isMember && parts.some((each) => isWithin(held, each)));
      if (goes) plan.steps.push({ file: whole.file, node: step });
      held = isMember ? held?.parent : (own[0]?.on ?? held);
    }
    if (isWithin(held, part)) return undefined;
  }
  return variables.every((variable) => isUsedOnlyIn(variable, plan.wholes)) ? plan : undefined;
}

function isUsedOnlyIn({ file, node }: Origin, places: Origin[]): boolean {
  const name = file.slice(node);
  const scope = declarationOf(name, { file, node })?.scope;
  const mentions = scope ? mentionsOf(name, { file, node: scope }) : [];
  return !!scope && mentions.every((mention) => places.some((at) => at.file === file && contains(at.node, mention)));
}
