import type { Explanation, Qualified } from '../rules/explain.js';
import type { Enforce } from '../rules/match.js';
import { originOfRule } from '../rules/rule-tree.js';
import { originOfUse } from '../rules/use-items.js';
import { stringOf } from '../values/entries.js';
import { loaderLabel, type JsonPlace, placeOf, shownPlace, table } from './rules.js';
import { type Colors, printable, shownPath } from './text.js';

interface JsonBranch extends JsonPlace {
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
  loaders: (JsonBranch & { name: string; enforce: Enforce; alsoAt?: JsonPlace[] })[];
  types: (JsonBranch & { type: string | null })[];
  rules: JsonBranch[];
  dependsOn: string[];
  doubts: string[];
}

export function explanationJson(explanation: Explanation, resource: string, root: string): JsonExplanation {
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
    return {
      name: loaderLabel(loader.item, root),
      enforce: loader.enforce,
      ...branch(loader),
      ...place,
      rule: loader.item.rule.path,
      alsoAt: alsoAt.length > 0 ? alsoAt : undefined,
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
  };
}

const MAX_REASONS = 6;

export function formatExplanations(results: JsonExplanation[], colors: Colors): string {
  const blocks = results.map((result) => {
    const isInArray = results.some(({ config, index }) => config === result.config && index > 0);
    return formatExplanation(result, isInArray ? `${result.config}[${result.index}]` : result.config, colors);
  });
  const hints = [
    results.some(({ loaders }) => loaders.length > 1) && 'Loaders run from the bottom of a list to the top.',
    results.some(({ dependsOn }) => dependsOn.length > 0) &&
      'Choose a branch with --mode, --env, --var or --assume-unset.',
  ].filter((hint) => hint !== false);
  return [...blocks, ...(hints.length > 0 ? [colors.dim(hints.join('\n'))] : [])].join('\n\n');
}

function formatExplanation(result: JsonExplanation, config: string, colors: Colors): string {
  const verdict = result.certain
    ? colors.green('certain')
    : colors.yellow(result.doubts.length > 0 ? 'not certain' : 'depends on the branch');
  const row = (label: string, each: JsonBranch): string[] => [
    label,
    shownPlace(each),
    each.rule,
    each.when ? `when ${each.when}` : '',
  ];
  const rows = [
    ...result.loaders.map((loader) =>
      row(loader.enforce === 'normal' ? loader.name : `${loader.name} (${loader.enforce})`, loader),
    ),
    ...result.types.map((type) => row(`type: ${type.type ?? '?'}`, type)),
  ];
  const idle = result.rules.at(-1);
  const nothing = `no loader and no type${result.certain ? '' : ' that can be seen'}`;
  const doubts = result.doubts.slice(0, MAX_REASONS);
  if (result.doubts.length > MAX_REASONS) doubts.push(`and ${result.doubts.length - MAX_REASONS} more (see --json)`);
  return [
    `${colors.bold(printable(result.resource))} in ${printable(config)}: ${verdict}`,
    ...(rows.length > 0
      ? table(rows, [colors.cyan, String, colors.dim, colors.yellow])
      : [`  ${nothing}${idle ? printable(` (the last rule to match is ${idle.rule}, ${shownPlace(idle)})`) : ''}`]),
    ...doubts.map((doubt) => `  ${colors.yellow('?')} ${printable(doubt)}`),
  ].join('\n');
}
