// Equal forms are the same config only if code that cannot be read had the same dealings with them.
import { isBuiltin } from 'node:module';
import type { LostSight } from '../../evaluate/trace.js';
import { textOf } from '../../source/syntax.js';
import { optionsOf } from '../../values/choice.js';
import { type Guard, NEVER, or, unless } from '../../values/guard.js';
import { type External, isOpaque, type Unknown } from '../../values/value.js';
import type { Difference } from './compare.js';
import type { Form, Meaning } from './form.js';
import { type Reading, shortened } from './reading.js';

export interface Dealing {
  id: string;
  when: Guard;
  loss: LostSight;
}

/** Call it once the config has been read. */
export function dealingsOf(reading: Reading): Dealing[] {
  const { exposures, sources } = reading;
  const isInConfig = (value: Unknown | External): boolean => {
    if (value.kind === 'external')
      return !isBuiltin(value.request) && (sources.has(value.package) || /env/.test(value.package));
    if (value.identity.isInput) return false;
    const [owner] = value.identity.madeOf ?? [];
    const isOwnerIn = typeof owner === 'object' && isOpaque(owner) && isInConfig(owner);
    return value.host !== undefined || sources.has(value.identity) || isOwnerIn;
  };
  const matters = ({ reason, recipe, among }: LostSight): boolean => {
    // A call whose result is part of the config has been compared there.
    const results = recipe?.result && recipe.node.type !== 'AssignmentExpression' ? optionsOf(recipe.result) : [];
    if (results.some(({ value }) => isOpaque(value) && sources.has(value.identity))) return false;
    if (among)
      return among
        .flatMap((value) => optionsOf(value))
        .some(({ value }) => isOpaque(value) && (sources.has(value.identity) || isInConfig(value)));
    if (exposures.has(reason)) return true;
    // What is left may work on the state of a package that gives part of the config.
    return [...(recipe?.parts.values() ?? [])]
      .flat()
      .flatMap((part) => optionsOf(part))
      .some(({ value }) => isOpaque(value) && isInConfig(value));
  };
  return reading.source.trace.losses.filter(matters).map((loss) => ({
    id: loss.recipe ? reading.recipeId(loss.recipe) : reading.untracedId(loss.reason),
    when: reading.share(loss.when),
    loss,
  }));
}

export function compareDealings(before: Dealing[], after: Dealing[]): Difference[] {
  const lacking = (own: Dealing[], others: Dealing[]): Dealing[] =>
    own
      .map((dealing) => {
        const covered = others.filter(({ id }) => id === dealing.id).reduce((all, { when }) => or(all, when), NEVER);
        return { ...dealing, when: unless(dealing.when, covered) };
      })
      .filter(({ when }) => when !== NEVER)
      .filter(({ id }, at, all) => all.findLastIndex((other) => other.id === id) === at);
  const [gone, come] = [lacking(before, after), lacking(after, before)];
  const order = (dealings: Dealing[]): string => [...new Set(dealings.map(({ id }) => id))].join();
  const isReordered = gone.length + come.length === 0 && order(before) !== order(after);
  const codeOf = ({ loss: { recipe, at = recipe } }: Dealing): string | undefined =>
    at && shortened(textOf(recipe ?? at));
  const describe = (kind: Difference['kind'], dealing: Dealing, old?: Dealing): Difference => ({
    kind,
    subject: 'config',
    path: 'code',
    before: old && codeOf(old),
    after: kind === 'removed' ? undefined : codeOf(dealing),
    when: dealing.when,
    at: dealing.loss.recipe ?? dealing.loss.at,
    doubt: dealing.loss.reason.replace(
      /^it is handed to (.*), which may change it$/s,
      'what $1 does with it cannot be seen',
    ),
  });
  if (isReordered) return after.slice(0, 1).map((dealing) => describe('moved', dealing));
  const isSameReason = (a: Dealing, b: Dealing): boolean => a.loss.reason === b.loss.reason;
  return [
    ...come.map((dealing) => {
      const old = gone.find((other) => isSameReason(other, dealing));
      return describe(old ? 'changed' : 'added', dealing, old);
    }),
    ...gone
      .filter((old) => !come.some((other) => isSameReason(other, old)))
      .map((old) => describe('removed', old, old)),
  ];
}

/** The packages that make parts of the config itself, as against plugins and the options of loaders. */
export function buildersIn(configs: Meaning, dealings: Dealing[], { exposures }: Reading): Set<string> {
  const names = new Set<string>();
  const visit = (form: Form, key: string, isSpread = false): void => {
    const name = form.kind === 'call' ? !form.isNew && form.callee.package : form.kind === 'opaque' && form.package;
    if (name && (isSpread || /^(|module|rules|oneOf|resolve|output|optimization)$/.test(key))) names.add(name);
    if (form.kind === 'list') for (const item of form.items) visit(item.value, key, item.isSpread);
    for (const [inner, meaning] of form.kind === 'table' ? form.keys : []) {
      if (inner !== 'options') for (const held of meaning) visit(held.value, inner, held.isSpread);
    }
  };
  for (const { value } of configs) visit(value, '');
  for (const { loss } of dealings) {
    const result = loss.recipe?.result;
    if (result?.kind === 'external' && exposures.has(loss.reason)) names.add(result.package);
  }
  return names;
}
