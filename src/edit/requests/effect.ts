// Checks, on the text that an edit gives, that the edit did what it was meant to.
import type { Evaluation, Throw } from '../../evaluate/evaluation.js';
import type { Rule } from '../../rules/rule-tree.js';
import { declarationOf, freeNames } from '../../source/bindings.js';
import { parseOneExpression } from '../../source/parse.js';
import { type Origin, SourceFile } from '../../source/source-file.js';
import { isFunction, textOf } from '../../source/syntax.js';
import type { Config } from '../../values/config.js';
import { describeGuard } from '../../values/describe-guard.js';
import { formsOf } from '../../values/entries.js';
import { asWritten, NEVER } from '../../values/guard.js';
import { itemOf, newArray } from '../../values/value.js';
import { eachForm } from '../operations.js';
import { findExpression, refuse } from '../targets.js';
import { type Candidate, isAmong } from './candidates.js';
import type { EditRequest } from './request.js';
import { fingerprint, reachableEntries, shapeOf } from './shape.js';

function timesInEffect(shape: string, configs: Config[]): number {
  return reachableEntries(configs.map(({ value }) => value)).filter((entry) =>
    [findExpression(entry), ...formsOf(entry.value).map(({ origin }) => origin)].some(
      (origin) =>
        origin && (isFunction(origin.node) ? shapeOf(origin.node).includes(shape) : shapeOf(origin.node) === shape),
    ),
  ).length;
}

const whole = (configs: Config[]): string => fingerprint(newArray(configs.map(({ value }) => itemOf(value))));

export function checkEffect({ code }: EditRequest, chosen: Candidate[], before: Config[], after: Config[]): void {
  let writesCode = false;
  for (const operation of chosen.flatMap(({ change }) => change?.operations ?? [])) {
    if ('value' in operation)
      eachForm(operation.value, (form) => (writesCode ||= form.kind === 'text' && form.text === code?.text));
  }
  const unreadable = (configs: Config[]): number => configs.filter(({ value }) => value.kind !== 'object').length;
  const arrives = !code || !writesCode || timesInEffect(code.shape, after) > 0;
  if (arrives && whole(before) !== whole(after) && unreadable(after) <= unreadable(before)) return;
  refuse(
    chosen[0]?.at,
    'The edit would not have its effect: other code in the config overrides or drops it. Nothing was written.',
    'Change that code by hand.',
  );
}

/** Refuses an edit after which the config's own code throws on a branch where it did not. */
export function checkNoNewThrow(before: Evaluation[], after: Evaluation[]): void {
  const keyOf = (at: Origin): string => `${at.file.path}\0${textOf(at)}`;
  const throwsOf = (evaluations: Evaluation[]): Throw[] =>
    evaluations.flatMap(({ throws }) => throws).filter(({ when }) => asWritten(when) !== NEVER);
  const known = new Set(throwsOf(before).map(keyOf));
  const added = throwsOf(after).find((each) => !known.has(keyOf(each)));
  if (!added) return;
  const branch = describeGuard(added.when);
  refuse(
    added,
    `After the edit, this code would throw${branch && ` when ${branch}`}. Nothing was written.`,
    'Make it cope with the new value first.',
  );
}

const ownPart = ({ value }: Rule): string => fingerprint(value, ({ key }) => key === 'oneOf' || key === 'rules');

/** Refuses an edit that changes other rules too, as when later code finds a rule by its position. */
export function checkOtherRules(chosen: Candidate[], before: Rule[], after: Rule[]): void {
  const meant = chosen.flatMap(({ matches, alsoServes }) => [
    ...matches.flatMap(({ rule }) => rule ?? []),
    ...alsoServes,
  ]);
  const kept = new Set(after.map(ownPart));
  const changed = before.find(
    (rule) => rule.value.origin?.node.type === 'ObjectExpression' && !kept.has(ownPart(rule)) && !isAmong(rule, meant),
  );
  if (changed)
    refuse(
      changed.value.origin,
      `The edit would also change ${changed.path}, through other code in the config. Nothing was written.`,
      'Look for code that picks a rule by its position or merges rules, and change that first.',
    );
}

/** The variables that CODE uses and that are not defined where it goes. */
export function undefinedNames({ code, imports }: EditRequest, { change }: Candidate): string[] {
  const at = change?.operations.find((operation) => 'value' in operation);
  if (!code || !at) return [];
  const tree = parseOneExpression(code.text);
  const names = freeNames({ file: new SourceFile('CODE', code.text, undefined, tree), node: tree.root });
  return names
    .filter((name) => !imports.some((given) => given.name === name))
    .filter((name) => !(name in globalThis || /^(require|module|this|__\w+)$/.test(name) || declarationOf(name, at)));
}
