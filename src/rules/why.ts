// For `explain --why`: the options that a loader gets, and the rules that came close to applying.
import { entriesOf, formsAt, keysOf, presentOptions, write } from '../values/entries.js';
import { ALWAYS, and, asWritten, type Guard, NEVER, overlaps } from '../values/guard.js';
import { type Entry, newObject, type Value } from '../values/value.js';
import { CONDITION_KEYS, matchRule, type Subject } from './conditions.js';
import type { ConfigSlot } from './explain.js';
import { shortCode } from './labels.js';
import { type AppliedLoader, matchTree } from './match.js';
import { type Rule, rulesOf } from './rule-tree.js';
import { seenBy } from './subject.js';
import { HOLE, optionEntriesOf } from './use-items.js';

const MAX_DEPTH = 6;

/** What a value comes to, as code. What cannot be known stays as it is written. */
function textOf(value: Value, within: Guard, depth = 0): string {
  const parts = (entries: Entry[], text: (entry: Entry, inner: string) => string): string =>
    entries
      .filter(({ when }) => overlaps(asWritten(when), within))
      .map((entry) => text(entry, textOf(entry.value, and(within, asWritten(entry.when)), depth + 1) || 'false'))
      .join(', ');
  const texts = presentOptions(value, within).map(({ value: form }) => {
    if (form.kind === 'primitive')
      return typeof form.value === 'string' ? `'${form.request ?? form.value}'` : String(form.value);
    if (depth > MAX_DEPTH || (form.kind !== 'array' && form.kind !== 'object')) return shortCode(form);
    if (form.kind === 'array') return `[${parts(form.items, ({ spread }, inner) => (spread ? `...${inner}` : inner))}]`;
    const rest = form.rest && asWritten(form.rest.when) !== NEVER ? `...${shortCode(form.rest.value)}` : '';
    const inner = [rest, parts(entriesOf(form), ({ key }, text) => `${key}: ${text}`)].filter(Boolean).join(', ');
    return inner ? `{ ${inner} }` : '{}';
  });
  return [...new Set(texts)].join(' or ');
}

/** Undefined when it has none. */
export function optionsTextOf({ item, when }: AppliedLoader): string | undefined {
  const texts = optionEntriesOf(item).map(({ value }) => textOf(value, asWritten(when)));
  const query = item.query === undefined ? [] : [`?${item.query.replaceAll(HOLE, '…')}`];
  return [...query, ...texts].filter((text) => text && text !== 'undefined').join(' or ') || undefined;
}

export interface NearMiss {
  rule: Rule;
  reason: string;
}

/** The rules whose `test` fits the file, and that still do not apply. */
export function nearMissesOf(slot: ConfigSlot, request: Subject, major: number): NearMiss[] {
  const subject = seenBy(slot, request);
  const lowered = subject.path.replace(/\.[^./\\]*$/, (ending) => ending.toLowerCase());
  const fails = (rule: Rule, key: string, path = subject.path): boolean => {
    const alone = newObject();
    for (const { value, when } of entriesOf(rule.value, key)) write(alone, key, value, when);
    return asWritten(matchRule(alone, { ...subject, path }, major)) === NEVER;
  };
  const failuresOf = (rule: Rule): string[] =>
    keysOf(rule.value).filter((key) => CONDITION_KEYS.has(key) && fails(rule, key));
  const describe = (rule: Rule, key: string): string => {
    const condition = entriesOf(rule.value, key).map(({ value }) => textOf(value, ALWAYS));
    return `\`${key}: ${condition.join(' or ')}\` ${key === 'exclude' ? 'leaves it out' : 'does not match'}`;
  };

  return slot.configs.flatMap(({ tree }) => {
    const matched = matchTree(tree, subject, { major, ignoreUnseen: true }).filter(
      ({ when }) => asWritten(when) !== NEVER,
    );
    const applies = (rule: unknown): boolean => matched.some(({ node }) => node === rule);
    const reasonOf = (rule: Rule): string => {
      const failures = failuresOf(rule).map((key) => describe(rule, key));
      if (failures.length > 0) return failures.join(', and ');
      const { parent } = rule;
      if (parent && !applies(parent)) return `in ${parent.path}, ${reasonOf(parent)}`;
      return `${parent?.oneOf.find(applies)?.path ?? 'another rule'} comes first in the \`oneOf\``;
    };
    return rulesOf(tree).flatMap((rule) => {
      if (applies(rule)) return [];
      const [failures, hasTest] = [failuresOf(rule), formsAt(rule.value, 'test').length > 0];
      if (failures.includes('test'))
        return fails(rule, 'test', lowered) ? [] : { rule, reason: `${describe(rule, 'test')} upper case` };
      const isInMatch =
        rule.parent && applies(rule.parent) && (failures.length === 0 || formsAt(rule.parent.value, 'test').length > 0);
      return hasTest || isInMatch ? { rule, reason: reasonOf(rule) } : [];
    });
  });
}
