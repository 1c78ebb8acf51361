import { USE_KEYS } from '../rules/use-items.js';
import { InputError } from '../source/errors.js';
import { type Data, formsIn, insertOnce, isList, isObject, seenAt, toList } from './data.js';
import {
  admits,
  describeRule,
  folderOf,
  hasPathCondition,
  includesAll,
  isForFile,
  loadersOf,
  type Placed,
  rulesIn,
} from './matching.js';
import type { LoaderOptions, RuleList, RuleSetRule } from './types.js';

/** A rule with its conditions as one function and its loaders as one list. */
export interface NormalizedRule {
  /** Tests the rule's own conditions. Missing when it has none about the file's path. */
  resource?: (path: string) => boolean;
  use?: { loader: string; options?: string | LoaderOptions }[];
  enforce?: 'pre' | 'post';
  rules?: NormalizedRule[];
  oneOf?: NormalizedRule[];
}

export type LoaderType = 'pre' | 'post' | 'loader';
export type RuleTest = (rule: RuleSetRule, normalizedRule: NormalizedRule) => unknown;

/** All of the fields that are given must hold. */
export interface MatcherFields {
  action?: RuleTest;
  loader?: string;
  resource?: string;
  /** `loader` means a rule without `enforce`. */
  loaderType?: LoaderType;
}

/** A string is a loader's name if it ends in `-loader`, else a path or an ending such as `.css`. */
export type Matcher = RuleTest | string | MatcherFields;

export type WalkAction = (rule: RuleSetRule, normalizedRule: NormalizedRule, parentList?: RuleList) => unknown;
export type MatchAction = (rule: RuleSetRule, parentList: RuleList) => unknown;
export type Insertion = RuleSetRule | ((match: RuleSetRule, parentList: RuleList) => RuleSetRule);

/** Walks and searches nested rules, and hands out the original objects. */
export class RuleSet {
  readonly rules: RuleList;

  constructor(rules: RuleList | undefined) {
    this.rules = rules ?? [];
  }

  get normalizedRules(): NormalizedRule[] {
    return rulesIn(this.rules).map(normalize);
  }

  /** Every rule, the root `{ rules }` first. Within a `oneOf` it stops at the first truthy result. */
  forEach(action: WalkAction): void {
    action({ rules: this.rules as RuleSetRule[] }, { rules: this.normalizedRules }, undefined);
    walk(this.rules, (placed) => action(placed.rule, normalize(placed), placed.list as RuleList));
  }

  forAll(action: WalkAction): void {
    this.forEach((...args) => void action(...args));
  }

  /** Within a `oneOf`, only the first match. */
  forMatching(matcher: Matcher, action: MatchAction): void {
    for (const { rule, list } of findMatches(this.rules, matcher)) action(rule, list as RuleList);
  }

  forAllMatching(matcher: Matcher, action: MatchAction): void {
    for (const { rule, list } of findMatches(this.rules, matcher, 'all')) action(rule, list as RuleList);
  }

  filter(matcher: Matcher): RuleSetRule[] {
    return findMatches(this.rules, matcher).map(({ rule }) => rule);
  }

  filterAll(matcher: Matcher): RuleSetRule[] {
    return findMatches(this.rules, matcher, 'all').map(({ rule }) => rule);
  }

  /** The one match, among rules without `enforce` unless a loader type is given. */
  getOneRule(matcher: Matcher, loaderType?: LoaderType): RuleSetRule {
    const fields = fieldsOf(matcher);
    const narrowed = { ...fields, loaderType: loaderType ?? fields.loaderType ?? 'loader' };
    return onlyOne(findMatches(this.rules, narrowed), matcher).rule;
  }

  insertRuleBeforeMatch(matcher: Matcher, rule: Insertion): void {
    this.#insert(matcher, rule, 0);
  }

  insertRuleAfterMatch(matcher: Matcher, rule: Insertion): void {
    this.#insert(matcher, rule, 1);
  }

  #insert(matcher: Matcher, insertion: Insertion, offset: number): void {
    const { rule, list, index } = onlyOne(findMatches(this.rules, matcher), matcher);
    const added = typeof insertion === 'function' ? insertion(rule, list as RuleList) : insertion;
    insertOnce(list, index + offset, [added]);
  }
}

function walk(lists: unknown, visit: (placed: Placed) => unknown, parent?: Placed, firstOnly = false): void {
  for (const placed of rulesIn(lists, parent)) {
    const result = visit(placed);
    walk(placed.rule.rules, visit, placed);
    walk(placed.rule.oneOf, visit, placed, true);
    if (result && firstOnly) return;
  }
}

export function findMatches(rules: unknown, matcher: Matcher, which: 'first' | 'all' = 'first'): Placed[] {
  const { action, loader, resource, loaderType } = fieldsOf(matcher);
  const holds = (placed: Placed): boolean =>
    (!loaderType || (seenAt(placed.rule, 'enforce') || 'loader') === loaderType) &&
    (!action || Boolean(action(placed.rule, normalize(placed)))) &&
    (!loader || includesAll(loadersOf(placed.rule), loader, folderOf(placed.rule))) &&
    (!resource || isForFile(placed, resource));
  const matches: Placed[] = [];
  walk(rules, (placed) => holds(placed) && matches.push(placed) && which === 'first');
  return matches;
}

function fieldsOf(matcher: Matcher): MatcherFields {
  if (typeof matcher === 'function') return { action: matcher };
  if (typeof matcher === 'string' && matcher)
    return matcher.endsWith('-loader') ? { loader: matcher } : { resource: matcher };
  const fields: MatcherFields = isObject(matcher) ? matcher : {};
  if (fields.action ?? fields.loader ?? fields.resource ?? fields.loaderType) return fields;
  throw new InputError('A matcher is a function, a string, or an object with action, loader, resource or loaderType.');
}

/** A rule that matches stands for the matching rules inside it. */
export function onlyOne(matches: Placed[], matcher: Matcher): Placed {
  const isInside = ({ parent }: Placed): boolean =>
    parent !== undefined && (matches.includes(parent) || isInside(parent));
  const [first, ...others] = matches.filter((match) => !isInside(match));
  if (first && others.length === 0) return first;
  const wanted = typeof matcher === 'function' ? 'the function' : JSON.stringify(matcher);
  if (!first) throw new InputError(`Expected 1 rule to match ${wanted}, but found 0.`);
  const candidates = [first, ...others].map(({ rule }) => `\n  ${describeRule(rule)}`).join('');
  throw new InputError(`Expected 1 rule to match ${wanted}, but found ${others.length + 1}:${candidates}`, {
    next: 'Narrow the matcher, as in { loader, resource }, or use filter().',
  });
}

/** Its parts are worked out when they are read, so they follow changes and a draft is asked nothing needlessly. */
function normalize(placed: Placed): NormalizedRule {
  const { rule } = placed;
  const nested = (key: string): NormalizedRule[] | undefined =>
    rule[key] ? rulesIn(rule[key], placed).map(normalize) : undefined;
  return {
    resource: hasPathCondition(rule) ? (file) => admits([rule], file) : undefined,
    enforce: seenAt(rule, 'enforce') as NormalizedRule['enforce'],
    get use() {
      const items = USE_KEYS.flatMap((key) => normalizeUse(rule[key], key === 'use' ? undefined : rule));
      return items.length > 0 ? items : undefined;
    },
    get rules() {
      return nested('rules');
    },
    get oneOf() {
      return nested('oneOf');
    },
  };
}

function normalizeUse(use: unknown, holder?: Data): NonNullable<NormalizedRule['use']> {
  return formsIn(use).flatMap((form) => {
    if (isList(form)) return toList(form).flatMap((item) => normalizeUse(item));
    if (isObject(form)) return normalizeUse(form.loader, form);
    if (typeof form !== 'string') return [];
    return form.split('!').map((link) => {
      const [loader = '', query] = link.split(/\?(.*)/s);
      const options = (holder?.options ?? holder?.query ?? query) as LoaderOptions | undefined;
      return options === undefined ? { loader } : { loader, options };
    });
  });
}
