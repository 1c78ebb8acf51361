// A chain as it is written: a head, such as `config`, and the steps that follow it.
import type { CallExpression, MemberExpression, Node } from '@babel/types';
import type { Origin } from '../../source/source-file.js';
import { contains, parentOf, staticKey } from '../../source/syntax.js';

/** `.name` or `.name(…)`. */
export type Step = MemberExpression | (CallExpression & { callee: MemberExpression });

export const isStep = (node: Node): node is Step =>
  node.type === 'CallExpression' ? node.callee.type === 'MemberExpression' : node.type === 'MemberExpression';

export const memberOfStep = (step: Step): MemberExpression => (step.type === 'CallExpression' ? step.callee : step);
export const nameOfStep = (step: Step): string | undefined => staticKey(memberOfStep(step));
export const isEnd = (step: Step): boolean => step.type === 'CallExpression' && nameOfStep(step) === 'end';

/** Whether `inner` is the step itself or inside its arguments. */
export const isInStep = (step: Node, inner: Node): boolean =>
  step === inner || (isStep(step) && contains(step, inner) && !contains(memberOfStep(step), inner));

/** The steps up to and including `last`. */
export function stepsTo(last: Node): { head: Node; steps: Step[] } {
  const steps: Step[] = [];
  let head = last;
  for (; isStep(head); head = memberOfStep(head).object) steps.unshift(head);
  return { head, steps };
}

/** The whole chain that a head or step is part of. */
export function wholeChain({ file, node }: Origin): Origin {
  const parent = parentOf({ file, node });
  if (parent && isStep(parent) && parent.type === 'CallExpression' && parent.callee === node)
    return wholeChain({ file, node: parent });
  if (parent?.type !== 'MemberExpression' || parent.object !== node) return { file, node };
  return wholeChain({ file, node: parent });
}

/** Whether nothing reads the chain's result. */
export function isDiscarded(whole: Origin): boolean {
  const parent = parentOf(whole);
  if (parent?.type !== 'ArrowFunctionExpression') return parent?.type === 'ExpressionStatement';
  const holder = parentOf({ file: whole.file, node: parent });
  if (holder?.type === 'ObjectProperty') return /^(chainWebpack|webpackChain)$/.test(staticKey(holder) ?? '');
  return holder !== undefined && isStep(holder) && /^(when|batch|forEach)$/.test(nameOfStep(holder) ?? '');
}
