import path from 'node:path';
import {
  ALWAYS,
  armOf,
  arraysIn,
  copyOf,
  entriesOf,
  type Entry,
  formsAt,
  formsOf,
  has,
  matchCondition,
  type ObjectValue,
  type Rule,
  type Transform,
} from '#kit';

const conditionsOf = (rule: ObjectValue): Entry[] =>
  ['test', 'include', 'exclude'].flatMap((key) => entriesOf(rule, key));
const itemsOf = (entry: Entry): Entry[] => arraysIn(entry.value).flatMap(({ items }) => items);

export const nestedCondition: Transform = {
  id: 'w1-nested-condition',
  description: 'Writes an array inside a condition array as `and`.',
  versions: 'webpack 1 → 2',
  stage: 'syntax',
  applies: (plan) => plan.from === 1,
  run({ rules, change }) {
    for (const item of rules.flatMap(({ value }) => conditionsOf(value)).flatMap(itemsOf)) {
      for (const list of arraysIn(item.value).filter(({ items }) => items.length > 1)) {
        change(item, 'An array inside a condition meant "all of these", and would now mean "any".', (edit) =>
          edit.replace(armOf(item, list), { and: copyOf(armOf(item, list)) }),
        );
      }
    }
  },
};

export const relativeCondition: Transform = {
  id: 'w1-relative-condition',
  description: 'Removes a relative path from `exclude`, where it never matched, and reports one elsewhere.',
  versions: 'webpack 1 → 2',
  stage: 'syntax',
  run({ rules, change, manual, note }) {
    for (const condition of rules.flatMap(({ value }) => conditionsOf(value))) {
      const items = itemsOf(condition);
      for (const entry of [condition, ...items]) {
        for (const form of formsOf(entry.value)) {
          if (
            form.kind !== 'primitive' ||
            typeof form.value !== 'string' ||
            !form.value ||
            path.win32.isAbsolute(form.value) ||
            form.value.startsWith('file:')
          )
            continue;
          const fault = `\`${condition.key}\` has the relative path \`${form.value}\`, which never matched, and which webpack now rejects.`;
          if (condition.key !== 'exclude') {
            manual(entry, fault, 'Write an absolute path or a regular expression, or delete the rule.');
            continue;
          }
          change(entry, `Removed it: ${fault}`, (edit) =>
            edit.remove(items.length === 1 ? condition : armOf(entry, form)),
          );
          note(
            entry,
            `\`${form.value}\` was never excluded from this rule. If it was meant to be, exclude it by a regular expression.`,
          );
        }
      }
    }
  },
};

export const testQuery: Transform = {
  id: 'w1-test-query',
  description: 'Moves the part of a `test` that needs a `?query` to `resourceQuery`.',
  versions: 'webpack 1 → 2',
  stage: 'syntax',
  applies: (plan) => plan.from === 1,
  run({ plan, rules, change, manual }) {
    const rivals = new Map<Rule, RegExp[]>();
    for (const { value: rule } of rules) {
      for (const entry of entriesOf(rule, 'test')) {
        const [form, ...others] = formsOf(entry.value);
        if (form?.kind !== 'regexp') continue;
        const { source, flags } = form.value;
        // Blanking out optional groups and character classes leaves the question marks that have to be there.
        const required = source
          .replace(/\\[^?]|\[[^\]]*\]/g, (part) => '_'.repeat(part.length))
          .replace(/\([^()]*(\([^()]*\)[^()]*)*\)[?*]|\([^()]*\|[^()]*\)|\\\?[?*]/g, (part) => '_'.repeat(part.length));
        const at = required.indexOf('\\?');
        if (at < 0) continue;
        if (/[(|]/.test(required.replace(/\([^()?]*\)/g, '')) || others.length > 0 || has(rule, 'resourceQuery')) {
          manual(entry, 'This `test` needs a `?query`, which it no longer sees.', 'Move that part to `resourceQuery`.');
          continue;
        }
        const [file, query] = [new RegExp(`${source.slice(0, at)}$`, flags), new RegExp(`^${source.slice(at)}`, flags)];
        change(entry, '`test` no longer sees the `?query`, so that part is now `resourceQuery`.', (edit) => {
          edit.replace(entry, file);
          edit.set(rule, 'resourceQuery', query, { after: entry });
        });
        for (const rival of rivalsOf(rules, file)) rivals.set(rival, [...(rivals.get(rival) ?? []), query]);
      }
    }
    for (const [{ value: rule }, queries] of rivals) {
      const message = 'This `test` did not match a request with a `?query`, which another rule is there for.';
      // Before webpack 5, a rule with `resourceQuery` matches no request without one.
      if (plan.to < 5) manual(rule, message, 'Put both rules in a `oneOf`, with this one last.');
      else
        change(rule, message, (edit) =>
          edit.set(rule, 'resourceQuery', { not: queries }, { after: entriesOf(rule, 'test')[0] }),
        );
    }
  },
};

/** The rules that end at one of the endings that `file` names, and so turned a query away. */
function rivalsOf(rules: Rule[], file: RegExp): Rule[] {
  const words = (file.source.match(/[a-z\d?]+/gi) ?? []).map((word) => word.replaceAll('?', ''));
  const samples = words.map((word) => `/file.${word}`).filter((sample) => matches(file, sample));
  return rules.filter(({ value, listKey }) => {
    const [form, other] = formsAt(value, 'test');
    if (form?.kind !== 'regexp' || other || has(value, 'resourceQuery') || listKey === 'oneOf') return false;
    const { source } = form.value;
    return source.endsWith('$') && !source.includes('\\?') && samples.some((sample) => matches(form.value, sample));
  });
}

const matches = (value: RegExp, path: string): boolean => matchCondition({ kind: 'regexp', value }, path, 5) === ALWAYS;
