// The rules and use items that a selector means. Everything is judged as it is written: a branch, or a
// config that is handed to a package, leaves a match a yes. Only a condition that cannot be worked out makes a maybe.
import path from 'node:path';
import { realPath } from '../source/paths.js';
import type { Config } from '../values/config.js';
import { doubtsIn } from '../values/describe-guard.js';
import { formsAt, has } from '../values/entries.js';
import { ALWAYS, and, any, asWritten, type Guard, NEVER, or, possibly, surely } from '../values/guard.js';
import { unknown } from '../values/value.js';
import { type Line, rulesAt, useItemsAt } from './at-line.js';
import { doubt } from './conditions.js';
import { isNamed } from './loader-name.js';
import { type Enforce, matchTree, stagesOf } from './match.js';
import {
  existenceOf,
  flatten,
  hostOfRule,
  type Rule,
  type RuleNode,
  rulesOf,
  ruleTreeOf,
  type UnseenRules,
} from './rule-tree.js';
import { endingOf, seenBy, subjectOf, witnessesOf } from './subject.js';
import { hostOfLoaders, type UseItem, useItemsOf, writtenUseItems } from './use-items.js';

/** Its parts narrow one another. Paths count from `cwd`. */
export interface Selector {
  /** A path, which may have a query, or an ending such as `.css`. */
  file?: string;
  loader?: string;
  enforce?: Enforce;
  at?: { file: string; line: number };
  /** The name that a fluent API gave the rule, or the use item. */
  name?: string;
  issuer?: string;
}

export interface SelectOptions {
  root: string;
  major: number;
  cwd: string;
}

export interface RuleMatch {
  config: Config;
  rule: Rule;
  verdict: 'yes' | 'maybe';
  /** Why it is only a maybe. */
  reasons: string[];
  /** The branches on which it can match. */
  when: Guard;
}

export interface UseItemMatch extends RuleMatch {
  item: UseItem;
}

/** A rule that several configs share is a match for each of them. */
export interface Selection<T> {
  matches: T[];
  unseen: UnseenRules[];
}

interface Candidate {
  config: Config;
  rule: Rule;
  holds: Guard;
}

export function selectRules(configs: Config[], selector: Selector, options: SelectOptions): Selection<RuleMatch> {
  const { candidates, all, unseen } = candidatesIn(configs, selector, options);
  const { loader, name } = selector;
  const narrowed = candidates
    .filter(({ rule }) => name === undefined || rule.entry.name === name)
    .map((candidate) => {
      if (loader === undefined) return candidate;
      const items = itemsNamed(candidate.rule, loader, options.root);
      return { ...candidate, holds: and(candidate.holds, asWritten(any(items.map(({ when }) => when)))) };
    })
    .filter(({ holds }) => holds !== NEVER);
  const at = lineOf(selector, options);
  if (!at) return { matches: narrowed.map(judge), unseen };
  const rules = narrowed.map(({ rule }) => rule);
  let found = rulesAt(rules, all, at);
  if (found.length === 0 && rulesAt(all, all, at).length === 0) {
    found = useItemsAt(rules.flatMap(writtenUseItems), at).map(({ rule }) => rule);
  }
  return { matches: narrowed.filter(({ rule }) => found.includes(rule)).map(judge), unseen };
}

export function selectUseItems(configs: Config[], selector: Selector, options: SelectOptions): Selection<UseItemMatch> {
  const { candidates, all, unseen } = candidatesIn(configs, selector, options);
  const { loader, name } = selector;
  // A rule and a loader often have one name, such as `css`. The rule is then meant, unless it lacks the loader.
  const namesRule = candidates.some(
    ({ rule }) =>
      rule.entry.name === name && (loader === undefined || itemsNamed(rule, loader, options.root).length > 0),
  );
  const matches = candidates.flatMap((candidate) => {
    const { rule } = candidate;
    return (loader === undefined ? writtenUseItems(rule) : itemsNamed(rule, loader, options.root))
      .filter((item) => !hostOfLoaders(item))
      .filter((item) => name === undefined || (namesRule ? rule.entry.name : item.entry.name) === name)
      .map((item) => ({ ...judge({ ...candidate, holds: and(candidate.holds, asWritten(item.when)) }), item }))
      .filter(({ when }) => when !== NEVER);
  });
  const at = lineOf(selector, options);
  if (!at) return { matches, unseen };
  const items = useItemsAt(
    matches.map(({ item }) => item),
    at,
  );
  if (items.length > 0) return { matches: matches.filter(({ item }) => items.includes(item)), unseen };
  const rules = rulesAt([...new Set(matches.map(({ rule }) => rule))], all, at);
  return { matches: matches.filter(({ rule }) => rules.includes(rule)), unseen };
}

function lineOf({ at }: Selector, { cwd }: SelectOptions): Line | undefined {
  return at && { file: realPath(path.resolve(cwd, at.file)), line: at.line };
}

function judge({ config, rule, holds }: Candidate): RuleMatch {
  const isSure = surely(holds) !== NEVER;
  return {
    config,
    rule,
    verdict: isSure ? 'yes' : 'maybe',
    reasons: isSure ? [] : doubtsIn(holds),
    when: possibly(holds),
  };
}

/** Looks inside `use` functions too. */
function itemsNamed(rule: Rule, loader: string, root: string): UseItem[] {
  const info = unknown('webpack supplies it', undefined, 'info');
  return useItemsOf(rule, info).filter(({ name }) => name && isNamed(name, loader, root));
}

/** Applies `file` and `enforce`, which mean the same for rules and for use items. */
function candidatesIn(
  configs: Config[],
  selector: Selector,
  options: SelectOptions,
): { candidates: Candidate[]; all: Rule[]; unseen: UnseenRules[] } {
  const candidates: Candidate[] = [];
  const all: Rule[] = [];
  const unseen: UnseenRules[] = [];
  for (const config of configs) {
    const tree = ruleTreeOf(config, options.major);
    const rules = rulesOf(tree);
    all.push(...rules);
    for (const node of flatten(tree)) if (node.kind === 'unseen' && existenceOf(node) !== NEVER) unseen.push(node);
    const forFile =
      selector.file === undefined ? undefined : matchFile(config, tree, rules, selector.file, selector, options);
    for (const rule of rules) {
      // A change to some rule of a host's is found by its loader. Nothing says which files it is for.
      if (forFile && !selector.loader && !rule.parent && hostOfRule(rule) && !has(rule.value, 'test')) continue;
      const applies = forFile ? (forFile.get(rule) ?? NEVER) : existenceOf(rule);
      const holds = asWritten(and(and(config.when, applies), inStage(rule, selector.enforce)));
      if (holds !== NEVER) candidates.push({ config, rule, holds });
    }
  }
  return { candidates, all, unseen };
}

function matchFile(
  config: Config,
  tree: RuleNode[],
  rules: Rule[],
  file: string,
  selector: Selector,
  { root, major, cwd }: SelectOptions,
): Map<Rule, Guard> {
  const ending = endingOf(file);
  const issuer = selector.issuer && path.resolve(cwd, selector.issuer);
  const subjects = ending ? witnessesOf(ending, rules, root, major, issuer) : [subjectOf(file, cwd, issuer)];
  const applies = new Map<Rule, Guard>();
  for (const subject of subjects) {
    for (const { node, when } of matchTree(tree, seenBy(config, subject), { major, ignoreUnseen: true })) {
      if (node.kind === 'rule' && hasEffect(node)) applies.set(node, or(applies.get(node) ?? NEVER, asWritten(when)));
    }
  }
  return applies;
}

function hasEffect(rule: Rule): boolean {
  const types = formsAt(rule.value, 'type').filter((type) => type.kind !== 'primitive' || type.value);
  return types.length > 0 || writtenUseItems(rule).length > 0;
}

function inStage(rule: Rule, enforce: Enforce | undefined): Guard {
  if (enforce === undefined) return ALWAYS;
  return any(
    stagesOf(rule).map(({ value, when }) => {
      if (value === undefined) return and(when, doubt('`enforce` cannot be known'));
      return value === enforce ? when : NEVER;
    }),
  );
}
