// Drafts of a config that a host makes, of which only the hook's changes can be seen.
import { refuse } from '../../edit/targets.js';
import { hostValue } from '../../evaluate/hosts/skeleton.js';
import { CONDITION_KEYS } from '../../rules/conditions.js';
import { has } from '../../values/entries.js';
import { ALWAYS } from '../../values/guard.js';
import { type ArrayValue, type Entry, newObject, type ObjectValue } from '../../values/value.js';
import { givenNames, isPlain, toList } from '../data.js';

/** Objects that a host may or may not have. A draft has them all, so that they can be spread and set. */
const OPTIONAL: Record<string, string[]> = {
  '': ['experiments', 'performance', 'watchOptions', 'snapshot'],
  resolve: ['fallback', 'extensionAlias'],
  resolveLoader: ['alias'],
  module: ['parser', 'generator'],
  output: ['environment'],
};

export function optionalObjectsOf(owner: ObjectValue): Entry[] {
  if (!owner.supplied?.hook.config) return [];
  const { hook, path } = owner.supplied;
  return (OPTIONAL[path.join('.')] ?? [])
    .filter((key) => !has(owner, key))
    .map((key) => {
      const rest = { when: ALWAYS, value: hostValue(hook.host, ['config', ...path, key].join('.')) };
      return {
        key,
        when: ALWAYS,
        value: { ...newObject(), rest, supplied: { hook, path: [...path, key], mayBeMissing: true } },
      };
    });
}

/** `chain` makes a new part for a name that nothing answers to, though the codemod may have meant one of the host's. */
export function refuseIfMeantForHost({ supplied, chain }: ObjectValue | ArrayValue, rule: unknown): void {
  const name = givenNames.get(rule as object);
  if (supplied?.path.at(-1) !== 'rules' || name === undefined || !isPlain(rule)) return;
  const isForSomeFiles =
    Object.hasOwn(chain?.chain.host?.rules ?? {}, name) ||
    Object.keys(rule).some((key) => CONDITION_KEYS.has(key) || key === 'oneOf');
  if (isForSomeFiles && toList(rule.use).every((use) => !isPlain(use) || use.loader)) return;
  refuse(
    supplied.hook.receiver ?? chain?.chain.calls[0]?.site,
    `The codemod changes the rule \`${name}\`, and the rules of ${supplied.hook.host} itself cannot be seen.`,
    'Apply it with `exec`, or use `edit --hook`.',
  );
}
