// Which loaders and type a file gets, and whether that is the same on every branch.
import type { SourceFile } from '../source/source-file.js';
import type { Config } from '../values/config.js';
import { describeGuard, doubtsIn } from '../values/describe-guard.js';
import { formsAt, stringOf } from '../values/entries.js';
import {
  and,
  any,
  asWritten,
  factsOf,
  type Guard,
  implies,
  LimitExceeded,
  NEVER,
  or,
  overlaps,
  unless,
} from '../values/guard.js';
import { isOpaque, reasonOf } from '../values/value.js';
import type { Subject } from './conditions.js';
import { pathInPackage } from './loader-name.js';
import { type AppliedLoader, type Effects, effectsOf, type Match, matchTree } from './match.js';
import { hostOfRule, type Rule, type RuleNode, ruleTreeOf, unseenOfHost, type UnseenRules } from './rule-tree.js';
import { seenBy } from './subject.js';
import { doubtAbout, hostOfLoaders } from './use-items.js';

/** All that can stand at one position of one file's export. */
export interface ConfigSlot {
  file: SourceFile;
  index: number;
  /** The branches on which there is a config at this position. An answer takes this as given. */
  given: Guard;
  configs: { config: Config; when: Guard; tree: RuleNode[] }[];
}

export interface Qualified {
  /** It holds on every branch, and nothing unseen can change that. */
  certain: boolean;
  /** The branch in words, when it is not there on all of them. */
  condition?: string;
}

export interface ExplainedLoader extends AppliedLoader, Qualified {
  /** Where other branches get the same loader from. */
  alternatives: AppliedLoader[];
}

export type ExplainedType = Effects['types'][number] & Qualified;

export interface Explanation {
  slot: ConfigSlot;
  /** The loader list and the type are the same on every branch. */
  certain: boolean;
  loaders: ExplainedLoader[];
  types: ExplainedType[];
  /** The rules that can match, containers included. */
  rules: (Qualified & { rule: Rule })[];
  unseen: UnseenRules[];
  /** The tests in the config that the answer depends on. A scenario settles these. */
  dependsOn: string[];
  /** What cannot be known whatever the scenario. */
  doubts: string[];
}

export function slotsOf(configs: Config[], major: number): ConfigSlot[] {
  const slots = new Map<string, ConfigSlot>();
  for (const config of configs) {
    const tree = ruleTreeOf(config, major);
    for (const { value: index, when } of config.positions ?? [{ value: config.index, when: config.when }]) {
      const key = `${index} ${config.file.path}`;
      const slot = slots.get(key) ?? { file: config.file, index, given: NEVER, configs: [] };
      slot.given = or(slot.given, when);
      slot.configs.push({ config, when, tree });
      slots.set(key, slot);
    }
  }
  const files = [...new Set(configs.map(({ file }) => file.path))];
  return [...slots.values()]
    .filter(({ given }) => asWritten(given) !== NEVER)
    .sort((a, b) => files.indexOf(a.file.path) - files.indexOf(b.file.path) || a.index - b.index);
}

export function explain(slot: ConfigSlot, subject: Subject, major: number): Explanation {
  try {
    return explainWithinLimits(slot, seenBy(slot, subject), major);
  } catch (error) {
    if (!(error instanceof LimitExceeded || error instanceof RangeError)) throw error;
    const nothing = { loaders: [], types: [], rules: [], unseen: [], dependsOn: [] };
    return {
      slot,
      certain: false,
      ...nothing,
      doubts: [error instanceof LimitExceeded ? error.message : 'it has too many branches'],
    };
  }
}

function explainWithinLimits(slot: ConfigSlot, subject: Subject, major: number): Explanation {
  const { given } = slot;
  const matches = slot.configs
    .flatMap(({ tree, when }) =>
      matchTree(tree, subject, { major }).map((match) => ({ ...match, when: and(match.when, when) })),
    )
    .filter(({ when }) => when !== NEVER);
  const { loaders, types } = effectsOf(matches, subject);
  const obstacles = obstaclesIn(slot, matches, loaders, types, major);
  const sequence = obstacles.length === 0 ? commonSequence(loaders, given) : undefined;
  const type = obstacles.length === 0 ? commonType(types, given) : undefined;
  const qualify = (when: Guard): Qualified => ({
    certain: implies(given, when),
    condition: describeGuard(when, given) || undefined,
  });
  const isWritten = ({ when }: { when: Guard }): boolean => asWritten(when) !== NEVER;
  const varying = [...(sequence ? [] : loaders), ...(type ? [] : types)].filter(({ when }) => !implies(given, when));
  const branching = varying.filter(({ when }) => isWritten({ when }) && !implies(asWritten(given), asWritten(when)));
  return {
    slot,
    certain: sequence !== undefined && type !== undefined,
    loaders:
      sequence ??
      foldAlternatives(loaders.filter(isWritten)).map((loader) => {
        const { certain, condition } = qualify(loader.when);
        return { ...loader, condition, certain: certain && !!loader.item.name };
      }),
    types: type ?? types.filter(isWritten).map((each) => ({ ...each, ...qualify(each.when) })),
    rules: matches.flatMap(({ node, when }) =>
      node.kind === 'rule' && isWritten({ when }) ? [{ rule: node, ...qualify(when) }] : [],
    ),
    unseen: matches.flatMap(({ node, when }) => (node.kind === 'unseen' && isWritten({ when }) ? [node] : [])),
    dependsOn: unique(
      branching
        .flatMap(({ when }) => factsOf(asWritten(when)))
        .flatMap(({ kind, text }) => (kind === 'branch' ? [text] : [])),
    ),
    doubts: doubtsOf(obstacles, varying),
  };
}

const unique = (texts: string[]): string[] => [...new Set(texts)];

interface Obstacle {
  reason: string;
  when: Guard;
}

/** Once a value may have been changed, all that follows from the change is one doubt, not many. */
function doubtsOf(obstacles: Obstacle[], varying: { when: Guard }[]): string[] {
  const guards = [...obstacles, ...varying].map(({ when }) => when);
  return unique([
    ...obstacles.filter(({ when }) => asWritten(when) !== NEVER).map(({ reason }) => reason),
    ...guards.flatMap((when) => doubtsIn(asWritten(when))),
    ...guards.flatMap(factsOf).flatMap(({ kind, text }) => (kind === 'outside' ? [text] : [])),
  ]);
}

/** What may give the file loaders or a type that are not in the lists. */
function obstaclesIn(
  slot: ConfigSlot,
  matches: Match[],
  loaders: AppliedLoader[],
  types: Effects['types'],
  major: number,
): Obstacle[] {
  const obstacles: Obstacle[] = [];
  for (const { config, when } of slot.configs) {
    if (config.misplaced) obstacles.push({ reason: 'configs that cannot be seen come before this one', when });
    for (const key of ['extends', 'module.defaultRules']) {
      const isSet = formsAt(config.value, key).some((form) => form.kind !== 'primitive' || form.value);
      if (isSet) obstacles.push({ reason: `the rules that \`${key}\` brings in are not read`, when });
    }
  }
  for (const { node, when } of matches) {
    if (node.kind === 'unseen') {
      obstacles.push({ reason: describeUnseen(node), when });
    } else if (node.value.rest) {
      const host = hostOfRule(node);
      const reason = host
        ? unseenOfHost(host)
        : `${node.path} has keys that cannot be seen: ${reasonOf(node.value.rest.value)}`;
      obstacles.push({ reason, when: and(when, node.value.rest.when) });
    } else if (node.value.prototype ?? node.value.hidden) {
      obstacles.push({ reason: `${node.path} inherits keys, which webpack reads in part`, when });
    }
  }
  for (const { item, when } of loaders) {
    const host = hostOfLoaders(item);
    const reason = host ? unseenOfHost(host) : doubtAbout(item, major);
    if (reason) obstacles.push({ reason, when });
  }
  for (const { value, rule, when } of types) {
    if (value.kind === 'primitive') continue;
    const why = isOpaque(value) ? reasonOf(value) : 'it is not a string';
    obstacles.push({ reason: `the type of ${rule.path} cannot be known: ${why}`, when });
  }
  return obstacles.filter(({ when }) => when !== NEVER);
}

export function describeUnseen({ value, path }: UnseenRules): string {
  if (value.kind === 'unknown' && value.host) return unseenOfHost(value.host);
  return `\`${path}\` cannot be seen in full: ${reasonOf(value)}`;
}

const isSameLoader = (a: AppliedLoader, b: AppliedLoader): boolean =>
  a.enforce === b.enforce && a.item.name?.package === b.item.name?.package && subpathOf(a) === subpathOf(b);

const subpathOf = ({ item }: AppliedLoader): string | undefined => item.name && pathInPackage(item.name);

/** A loader that one rule names in two ways, on different branches and at the same place, is listed once. */
function foldAlternatives(loaders: AppliedLoader[]): (AppliedLoader & { alternatives: AppliedLoader[] })[] {
  const folded: ReturnType<typeof foldAlternatives> = [];
  for (const loader of loaders) {
    const isAlternative = (other: AppliedLoader): boolean =>
      other.item.rule === loader.item.rule && !!loader.item.name?.package && isSameLoader(other, loader);
    const nearest = folded.findLast((other) => overlaps(other.when, loader.when) || isAlternative(other));
    if (!nearest || overlaps(nearest.when, loader.when)) {
      folded.push({ ...loader, alternatives: [] });
    } else {
      nearest.when = or(nearest.when, loader.when);
      nearest.alternatives.push(loader);
    }
  }
  return folded;
}

/** The one list that every branch gives, if there is one: takes that of some branch, and holds all others to it. */
function commonSequence(loaders: AppliedLoader[], given: Guard): ExplainedLoader[] | undefined {
  const sample: ExplainedLoader[] = [];
  let branch = given;
  for (const loader of loaders) {
    if (!overlaps(branch, loader.when)) continue;
    branch = and(branch, loader.when);
    sample.push({ ...loader, certain: true, alternatives: [] });
  }
  // For each count of loaders so far, the branches that have that count.
  let counts = new Map([[0, given]]);
  for (const loader of loaders) {
    const next = new Map<number, Guard>();
    const add = (count: number, when: Guard): void => {
      if (when !== NEVER) next.set(count, or(next.get(count) ?? NEVER, when));
    };
    for (const [count, when] of counts) {
      add(count, unless(when, loader.when));
      if (!overlaps(when, loader.when)) continue;
      const expected = sample[count];
      if (!expected || !isSameLoader(expected, loader)) return undefined;
      if (expected.item !== loader.item) expected.alternatives.push(loader);
      add(count + 1, and(when, loader.when));
    }
    counts = next;
  }
  return [...counts.keys()].every((count) => count === sample.length) ? sample : undefined;
}

/** No type or one, if every branch agrees. */
function commonType(types: Effects['types'], given: Guard): ExplainedType[] | undefined {
  const [first] = types;
  if (!first) return [];
  const isSame = types.every(({ value }) => stringOf(value) === stringOf(first.value));
  return isSame && implies(given, any(types.map(({ when }) => when))) ? [{ ...first, certain: true }] : undefined;
}
