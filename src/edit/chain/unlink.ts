// Taking calls out of a chain.
import type { Node } from '@babel/types';
import { madeByHost } from '../../evaluate/packages/chain/parts.js';
import type { Origin } from '../../source/source-file.js';
import { contains } from '../../source/syntax.js';
import { type Chain, type ChainCall, type ChainPart, isWithin } from '../../values/chain.js';
import { NEVER } from '../../values/guard.js';
import type { ValueEditor } from '../value-editor.js';
import { callsAt, touches } from './places.js';
import { isDiscarded, type Step, stepsTo, wholeChain } from './steps.js';

function unlink(edit: ValueEditor, chain: Chain, { file, node }: Origin): void {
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
  for (const argument of node.type === 'CallExpression' ? node.arguments : []) {
    edit.operations.push({ kind: 'remove', file, node: argument, comments: 'drop' });
  }
}

export const unlinkCall = (edit: ValueEditor, { site, on }: ChainCall): void => unlink(edit, on.chain, site);

/** Takes out all that builds a part. Does nothing, and returns false, where a variable or a shared helper holds it. */
export function unlinkPart(edit: ValueEditor, part: ChainPart): boolean {
  const { chain } = part;
  const isInside = (call: ChainCall): boolean =>
    touches(call, part) || [part, ...part.slots].some(({ site }) => call.gives === call.on && site === call.site);
  const calls = chain.calls.filter(isInside);
  const isInArgument = ({ site }: ChainCall): boolean =>
    calls.some(
      (outer) =>
        outer.site.file === site.file &&
        (outer.site.node as Step & { arguments: Node[] }).arguments.some((arg) => contains(arg, site.node)),
    );
  const mergedAt = part.merged.length > 0 && !calls.some(({ method }) => method === 'merge');
  if (mergedAt || (part.name !== undefined && part.site?.kind !== 'chain')) return false;
  const gone: Origin[] = [];
  const wholes = calls.filter((call) => !isInArgument(call)).map(({ site }) => wholeChain(site));
  for (const whole of new Map(wholes.map((each) => [each.node, each])).values()) {
    // Walking backwards, `held` is what the step in hand gives.
    let held: ChainPart | undefined;
    for (const step of stepsTo(whole.node).steps.toReversed()) {
      const made = step.type === 'CallExpression' ? callsAt(chain, step) : [];
      if (made.some(isInside) && !made.every(isInside)) return false;
      if (
        step === whole.node &&
        made.some(({ gives }) => !gives || isWithin(gives, part)) &&
        made.some(isInside) &&
        !isDiscarded(whole)
      )
        return false;
      const isMember = step.type === 'MemberExpression' && held?.name === undefined;
      if (made.some(isInside) || (isMember && isWithin(held, part))) gone.push({ file: whole.file, node: step });
      held = isMember ? held?.parent : (made[0]?.on ?? held);
    }
    if (isWithin(held, part)) return false;
  }
  for (const step of gone) unlink(edit, chain, step);
  return true;
}
