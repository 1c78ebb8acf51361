import { stoppedShort } from '../source/limits.js';
import type { Origin } from '../source/source-file.js';
import { optionsOf, truthiness } from '../values/choice.js';
import type { Config } from '../values/config.js';
import { entriesOf, read, valueOf } from '../values/entries.js';
import { ALWAYS, and, any, asWritten, type Guard, NEVER, not, unless } from '../values/guard.js';
import {
  type ArrayValue,
  type Entry,
  type External,
  isOpaque,
  type ObjectValue,
  unknown,
  type Unknown,
  type Value,
} from '../values/value.js';

interface Placed {
  /** Such as `rules[2].oneOf[0]`. */
  path: string;
  /** When it is in its list, given that its parent exists. */
  when: Guard;
  parent?: Rule;
}

export interface Rule extends Placed {
  kind: 'rule';
  value: ObjectValue;
  /** Its item in `list`. */
  entry: Entry;
  list: ArrayValue;
  /** The key that holds `list`. */
  listKey: string;
  rules: RuleNode[];
  oneOf: RuleNode[];
}

/** Rules that cannot be seen: a host's own, or a spread from a package. */
export interface UnseenRules extends Placed {
  kind: 'unseen';
  value: Unknown | External;
}

/** webpack 1's array inside a list, of which only the first match applies. */
export interface RuleGroup extends Placed {
  kind: 'group';
  entry: Entry;
  oneOf: RuleNode[];
}

export type RuleNode = Rule | UnseenRules | RuleGroup;

const MAX_DEPTH = 32;
const MAX_RULES = 20_000;

/** A config's top-level rules, as webpack `major` reads them. */
export function ruleTreeOf({ value }: Pick<Config, 'value'>, major: number): RuleNode[] {
  if (value.kind !== 'object') return [{ kind: 'unseen', value, path: 'rules', when: ALWAYS }];
  return optionsOf(read(value, 'module')).flatMap(({ value: module, when }): RuleNode[] => {
    if (isOpaque(module)) return unseen(module, { path: 'rules', when });
    if (module.kind !== 'object') return [];
    const sets = (key: string): Guard =>
      any(entriesOf(module, key).map((entry) => and(entry.when, truthiness(entry.value))));
    const readsLoaders = major === 1 ? sets('loaders') : unless(sets('loaders'), sets('rules'));
    const lists: [string, Guard][] = [
      ['preLoaders', sets('preLoaders')],
      ['loaders', readsLoaders],
      ['rules', not(readsLoaders)],
      ['postLoaders', sets('postLoaders')],
    ];
    return lists.flatMap(([key, isRead]) =>
      rulesInList(read(module, key), key, { path: key, when: and(when, isRead) }),
    );
  });
}

export function rulesInList(
  lists: Value,
  listKey: string,
  place: Placed,
  depth = 0,
  budget = { rules: MAX_RULES },
): RuleNode[] {
  if (depth > MAX_DEPTH || budget.rules < 0) {
    const reason = 'there are too many rules, or they are nested too deeply';
    if (lists.origin) stoppedShort(lists.origin, `These rules were not read: ${reason}.`, 'Check them by hand.');
    return unseen(unknown(reason), place);
  }
  return optionsOf(lists, place.when).flatMap(({ value: list, when: listWhen }): RuleNode[] => {
    if (isOpaque(list)) return unseen(list, { ...place, when: listWhen });
    if (list.kind !== 'array') return [];
    budget.rules -= list.items.length;
    let index = -1;
    return list.items.flatMap((entry) => {
      if (asWritten(entry.when) !== NEVER) index += 1;
      const path = `${place.path}[${index}]`;
      return optionsOf(valueOf(entry), and(listWhen, entry.when)).flatMap(({ value, when }): RuleNode[] => {
        const here = { path, when, parent: place.parent };
        if (isOpaque(value)) return unseen(value, here);
        if (value.kind === 'array') {
          return [
            {
              kind: 'group',
              ...here,
              entry,
              oneOf: rulesInList(value, listKey, { ...here, when: ALWAYS }, depth + 1, budget),
            },
          ];
        }
        if (value.kind !== 'object' || isAncestor(value, place.parent)) return [];
        const rule: Rule = { kind: 'rule', ...here, value, entry, list, listKey, rules: [], oneOf: [] };
        for (const key of ['rules', 'oneOf'] as const) {
          if (entriesOf(value, key).length === 0) continue;
          rule[key] = rulesInList(
            read(value, key),
            key,
            { path: `${path}.${key}`, when: ALWAYS, parent: rule },
            depth + 1,
            budget,
          );
        }
        return [rule];
      });
    });
  });
}

const isAncestor = (value: ObjectValue, rule: Rule | undefined): boolean =>
  rule !== undefined && (rule.value === value || isAncestor(value, rule.parent));

function unseen(value: Unknown | External, place: Placed): UnseenRules[] {
  // `test && rule` leaves the test behind only where it is falsy, and webpack skips that.
  return unless(place.when, truthiness(value)) === place.when ? [] : [{ kind: 'unseen', ...place, value }];
}

/** Every node of a tree, parents first. */
export function flatten(nodes: RuleNode[]): RuleNode[] {
  return nodes.flatMap((node) => {
    if (node.kind === 'unseen') return [node];
    return [node, ...(node.kind === 'rule' ? flatten(node.rules) : []), ...flatten(node.oneOf)];
  });
}

/** The rules that stand in the source. */
export function rulesOf(nodes: RuleNode[]): Rule[] {
  return flatten(nodes).filter((node): node is Rule => node.kind === 'rule' && existenceOf(node) !== NEVER);
}

/** The branch on which a rule exists. */
export function existenceOf(node: RuleNode): Guard {
  return asWritten(node.parent ? and(node.when, existenceOf(node.parent)) : node.when);
}

export const unseenOfHost = (host: string): string => `the rules of ${host} itself cannot be seen`;

/** The host's name, for a rule that is one of the host's own or is made from one. */
export function hostOfRule({ value: { rest } }: Pick<Rule, 'value'>): string | undefined {
  return rest?.value.kind === 'unknown' ? rest.value.host : undefined;
}

export function originOfRule(rule: Rule): Origin | undefined {
  return rule.value.origin ?? rule.entry.site;
}
