import { shownPath } from '../source/paths.js';
import { stringOf } from '../values/entries.js';
import type { Explanation, Qualified } from './explain.js';
import type { Enforce } from './match.js';
import { originOfRule } from './rule-tree.js';
import { originOfUse } from './use-items.js';
import { loaderLabel, type JsonPlace, placeOf, shownPlace } from './labels.js';
import { type NearMiss, optionsTextOf } from './why.js';

export interface JsonBranch extends JsonPlace {
  certain: boolean;
  /** The rule's path, such as `rules[2].oneOf[0]`. */
  rule: string;
  when?: string;
}

export interface JsonExplanation {
  config: string;
  index: number;
  resource: string;
  certain: boolean;
  /** Null when no rule sets one, or when it is not the same on every branch. */
  type: string | null;
  loaders: (JsonBranch & { name: string; enforce: Enforce; alsoAt?: JsonPlace[]; options?: string })[];
  types: (JsonBranch & { type: string | null })[];
  rules: JsonBranch[];
  dependsOn: string[];
  doubts: string[];
  /** Only with `--why`, as are the loaders' `options`: the rules that nearly apply. */
  nearly?: (JsonPlace & { rule: string; reason: string })[];
}

export function explanationJson(
  explanation: Explanation,
  resource: string,
  root: string,
  nearly?: NearMiss[],
): JsonExplanation {
  const short = (text: string): string => text.replaceAll(root, '<root>');
  const misses = nearly?.map(({ rule, reason }) => ({
    ...placeOf(originOfRule(rule)),
    rule: rule.path,
    reason: short(reason),
  }));
  const { slot, certain, dependsOn, doubts } = explanation;
  const branch = ({ certain, condition }: Qualified): Pick<JsonBranch, 'certain' | 'when'> => ({
    certain,
    when: condition,
  });
  const types = explanation.types.map((type) => ({
    type: stringOf(type.value) ?? null,
    ...branch(type),
    ...placeOf(type.value.origin ?? type.entry.site ?? originOfRule(type.rule)),
    rule: type.rule.path,
  }));
  const loaders = explanation.loaders.map((loader) => {
    const place = placeOf(originOfUse(loader.item));
    const others = loader.alternatives.map(({ item }) => placeOf(originOfUse(item)));
    const alsoAt = [...new Map(others.map((other) => [shownPlace(other), other])).values()].filter(
      (other) => shownPlace(other) !== shownPlace(place),
    );
    const options = nearly ? [loader, ...loader.alternatives].flatMap((each) => optionsTextOf(each) ?? []) : [];
    return {
      name: loaderLabel(loader.item, root),
      enforce: loader.enforce,
      ...branch(loader),
      ...place,
      rule: loader.item.rule.path,
      alsoAt: alsoAt.length > 0 ? alsoAt : undefined,
      ...(options.length > 0 && { options: short([...new Set(options)].join(' or ')) }),
    };
  });
  return {
    config: shownPath(slot.file.path),
    index: slot.index,
    resource,
    certain,
    type: types.length === 1 && types[0]?.when === undefined ? (types[0]?.type ?? null) : null,
    loaders,
    types,
    rules: explanation.rules.map((each) => ({
      rule: each.rule.path,
      ...branch(each),
      ...placeOf(originOfRule(each.rule)),
    })),
    dependsOn,
    doubts,
    ...(misses && { nearly: [...new Map(misses.map((miss) => [JSON.stringify(miss), miss])).values()] }),
  };
}
