// webpack runs the loaders of every rule that matches, the last rule's first. Turbopack runs its rules from the first,
// and stops at the one that settles the type.
import path from 'node:path';
import type { Fields } from '#kit';
import { ownManifest, SCRIPT } from '#kit/project';
import type { Translation } from '../translation.js';
import { type Condition, conjunctsOf, holds, leavesOf, type Request, written } from './conditions.js';
import { givesCommonJs } from './loaders.js';
import { globOf } from './patterns.js';
import { requestOf, type Step } from './steps.js';

export interface TurbopackRule {
  step: Step;
  glob: string;
  fields: Fields;
}

const RANK: Record<string, number> = { pre: 0, post: 2 };

export function overlap(t: Translation, a: Step, b: Step, requests: Request[]): boolean {
  const isForQuery = ({ condition }: Step): boolean =>
    leavesOf(condition).every(({ endings }) => !endings) && conjunctsOf(condition).some((part) => 'query' in part);
  // A rule for `?raw` could meet every other, so there only the imports that the project has count.
  const tried = isForQuery(a) || isForQuery(b) ? t.sources.uses.map(requestOf) : requests;
  return tried.some((request) => holds(a.condition, request) && holds(b.condition, request));
}

export function inRunOrder(t: Translation, steps: Step[], requests: Request[]): TurbopackRule[] {
  const meets = (step: Step): boolean => steps.some((other) => other !== step && overlap(t, step, other, requests));
  const rank = ({ rule }: Step): number => RANK[rule.enforce ?? ''] ?? 1;
  const tangled = steps.filter(meets).reverse();
  // A type holds for what all the loaders make of a file, and the last rule's wins.
  const chain = [
    ...tangled
      .filter(({ loaders }) => loaders.length > 0)
      .sort((a, b) => rank(a) - rank(b))
      .map((step) => ({ ...step, type: undefined })),
    ...tangled.filter(({ type }) => type).map((step) => ({ ...step, loaders: [] })),
  ];
  const settled = chain.flatMap((step, at): [Step, boolean][] => {
    const later = chain.slice(at + 1).filter((other) => overlap(t, step, other, requests));
    if (step.type || later.length === 0) return [[step, true]];
    const goesOn: Condition = { any: later.map(({ condition }) => condition) };
    if (requests.every((request) => !holds(step.condition, request) || holds(goesOn, request))) return [[step, false]];
    const part = (condition: Condition): Step => ({ ...step, condition: { all: [step.condition, condition] } });
    return [
      [part(goesOn), false],
      [part({ not: goesOn }), true],
    ];
  });
  const all = [...steps.filter((step) => !meets(step)).map((step): [Step, boolean] => [step, true]), ...settled];
  return all.map(([step, isLast]) => {
    const { glob, rest } = keyOf(step.condition, requests);
    const loaders = step.loaders.length > 0 ? step.loaders.map((loader) => loader.written) : undefined;
    return {
      step,
      glob,
      fields: { condition: written(rest), loaders, ...(isLast && ending(t, step, steps, requests)) },
    };
  });
}

/** The test of the file's ending becomes the key. Of the other tests, those that it decides go. */
function keyOf(condition: Condition, requests: Request[]): { glob: string; rest: Condition } {
  const parts = conjunctsOf(condition);
  const endingsIn = (part: Condition): string[] | undefined => {
    const lists =
      'any' in part && part.any.length > 0 ? part.any.map(endingsIn) : ['holds' in part ? part.endings : undefined];
    return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
  };
  const key = parts.find(endingsIn);
  if (!key) return { glob: '*', rest: condition };
  const isIdle = (part: Condition): boolean =>
    endingsIn('not' in part ? part.not : part) !== undefined &&
    requests.every((request) => !holds(key, request) || holds(part, request));
  return { glob: globOf(endingsIn(key) ?? []), rest: { all: parts.filter((part) => !isIdle(part)) } };
}

/** What tells Turbopack the kind of module that it has in the end. */
function ending(t: Translation, step: Step, steps: Step[], requests: Request[]): Fields {
  if (step.type && step.type !== 'script') return { type: step.type };
  const matched = requests.filter((request) => holds(step.condition, request));
  const keepsKind = ({ file }: Request): boolean => SCRIPT.test(file) || (!step.type && path.extname(file) === '.json');
  if (matched.length > 0 && matched.every(keepsKind)) return {};
  const [last] = step.loaders;
  if (last && ownManifest(t.context.project)?.data.type === 'module' && givesCommonJs(t, last)) return { as: '*.cjs' };
  // Under its new name, the file would meet the rules for scripts.
  const isMetAgain = matched.some((request) =>
    steps.some(
      (other) => !holds(other.condition, request) && holds(other.condition, { ...request, file: `${request.file}.js` }),
    ),
  );
  if (!isMetAgain) return { as: '*.js' };
  t.require('16.2', 'keeping its result from the rules for scripts');
  return { type: 'ecmascript' };
}
