// Which of many requests a rule gets, parents and earlier `oneOf` entries considered.
import { NEVER } from '../values/guard.js';
import type { ObjectValue } from '../values/value.js';
import { matcherOf, type Subject } from './conditions.js';
import { matchTree } from './match.js';
import { flatten, type RuleNode } from './rule-tree.js';

/** Top-level rules do not affect one another, so a question about a rule needs only those that hold it. */
export class Reach {
  readonly #holders = new Map<ObjectValue, Set<RuleNode>>();
  readonly #matched = new Map<RuleNode, Map<Subject, Set<unknown>>>();

  constructor(
    trees: RuleNode[][],
    readonly major: number,
  ) {
    for (const top of trees.flat())
      for (const node of flatten([top]))
        if (node.kind === 'rule') this.#holders.set(node.value, (this.#holders.get(node.value) ?? new Set()).add(top));
  }

  /** With `isLoose`, the rule is in no tree and its own conditions decide. Answers are kept by subject. */
  testFor(rule: ObjectValue, isLoose: boolean): (subject: Subject) => boolean {
    const matches = matcherOf(rule, this.major);
    const holders = [...(this.#holders.get(rule) ?? [])];
    const isTop = holders.some((top) => top.kind === 'rule' && top.value === rule && !top.when.test);
    return (subject) =>
      matches(subject) !== NEVER && (isLoose || isTop || holders.some((top) => this.#within(top, subject).has(rule)));
  }

  #within(top: RuleNode, subject: Subject): Set<unknown> {
    const known = this.#matched.get(top) ?? new Map<Subject, Set<unknown>>();
    this.#matched.set(top, known);
    let rules = known.get(subject);
    rules ??= new Set(
      matchTree([top], subject, { major: this.major, ignoreUnseen: true }).map(({ node }) => node.value),
    );
    known.set(subject, rules);
    return rules;
  }
}
