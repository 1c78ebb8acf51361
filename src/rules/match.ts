// Which rules of a tree apply to a request, and what they give it.
import { optionsOf } from '../values/choice.js';
import { entriesOf, read, write } from '../values/entries.js';
import { ALWAYS, and, type Guard, NEVER, or, unless } from '../values/guard.js';
import { type Entry, newObject, type Option, primitive, reasonOf, unknown, type Value } from '../values/value.js';
import { doubt, matchRule, type Subject } from './conditions.js';
import type { Rule, RuleNode, UnseenRules } from './rule-tree.js';
import { type UseItem, useItemsOf } from './use-items.js';

export interface Match {
  node: Rule | UnseenRules;
  /** When it applies, parents and earlier `oneOf` entries considered. */
  when: Guard;
}

export interface MatchOptions {
  major: number;
  /** Takes rules that cannot be seen not to match, so that they do not shadow later `oneOf` entries. */
  ignoreUnseen?: boolean;
}

/** The rules that can apply, in webpack's order. */
export function matchTree(nodes: RuleNode[], subject: Subject, { major, ignoreUnseen }: MatchOptions): Match[] {
  const matches: Match[] = [];
  const visit = (node: RuleNode, reached: Guard): Guard => {
    const exists = and(reached, node.when);
    if (exists === NEVER) return NEVER;
    if (node.kind === 'group') return first(node.oneOf, exists);
    if (node.kind === 'unseen') {
      matches.push({ node, when: exists });
      return ignoreUnseen
        ? NEVER
        : and(exists, doubt(`rules that cannot be seen may match first: ${reasonOf(node.value)}`));
    }
    const when = and(exists, matchRule(node.value, subject, major));
    if (when === NEVER) return NEVER;
    matches.push({ node, when });
    for (const child of node.rules) visit(child, when);
    first(node.oneOf, when);
    return when;
  };
  const first = (entries: RuleNode[], reached: Guard): Guard =>
    entries.reduce((taken, entry) => or(taken, visit(entry, unless(reached, taken))), NEVER);
  for (const node of nodes) visit(node, ALWAYS);
  return matches;
}

export type Enforce = 'pre' | 'normal' | 'post';

/** Each stage a rule's loaders can run in. Undefined stands for one that cannot be known. */
export function stagesOf(rule: Rule): Option<Enforce | undefined>[] {
  if (rule.listKey === 'preLoaders' || rule.listKey === 'postLoaders') {
    return [{ value: rule.listKey === 'preLoaders' ? 'pre' : 'post', when: ALWAYS }];
  }
  return optionsOf(read(rule.value, 'enforce')).map(({ value, when }) => {
    if (value.kind === 'unknown' && value.host) return { value: 'normal', when };
    if (value.kind !== 'primitive') return { value: undefined, when };
    return { value: value.value === 'pre' || value.value === 'post' ? value.value : 'normal', when };
  });
}

export interface AppliedLoader {
  item: UseItem;
  enforce: Enforce;
  when: Guard;
}

export interface Effects {
  /** Post, normal, pre: each as written. */
  loaders: AppliedLoader[];
  /** The `type` that wins, on each branch. */
  types: { rule: Rule; entry: Entry; value: Value; when: Guard }[];
}

/** The loaders and types that the matching rules give a file. */
export function effectsOf(matches: Match[], subject: Subject): Effects {
  const loaders: AppliedLoader[] = [];
  let types: Effects['types'] = [];
  for (const { node: rule, when: applies } of matches) {
    if (rule.kind !== 'rule') continue;
    for (const item of useItemsOf(rule, infoOf(subject))) {
      for (const stage of stagesOf(rule)) {
        const when = and(
          and(applies, item.when),
          stage.value ? stage.when : and(stage.when, doubt('`enforce` cannot be known')),
        );
        if (when !== NEVER) loaders.push({ item, enforce: stage.value ?? 'normal', when });
      }
    }
    for (const entry of entriesOf(rule.value, 'type')) {
      for (const { value, when } of optionsOf(entry.value, and(applies, entry.when))) {
        if (value.kind === 'primitive' && !value.value) continue;
        const earlier = types.map((type) => ({ ...type, when: unless(type.when, when) }));
        types = [...earlier.filter((type) => type.when !== NEVER), { rule, entry, value, when }];
      }
    }
  }
  const order: Enforce[] = ['post', 'normal', 'pre'];
  return { loaders: order.flatMap((stage) => loaders.filter(({ enforce }) => enforce === stage)), types };
}

/** The argument of a `use` function. */
function infoOf({ path, query = '', fragment = '', issuer }: Subject): Value {
  const info = newObject();
  info.rest = { when: ALWAYS, value: unknown('webpack supplies it', undefined, 'info') };
  const known = { resource: path, realResource: path, resourceQuery: query, resourceFragment: fragment, issuer };
  for (const [key, value] of Object.entries(known)) if (value !== undefined) write(info, key, primitive(value));
  return info;
}
