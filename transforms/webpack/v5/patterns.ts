// Options that filter by pattern, where webpack 5 takes fewer kinds of pattern.
import {
  ALWAYS,
  armOf,
  code,
  copyOf,
  type Editor,
  type Entry,
  expression,
  formsOf,
  has,
  itemOf,
  type NewValue,
  type Origin,
  reaching,
  stringOf,
  type Transform,
} from '#kit';
import { mentionsOf, parentOf, textOf } from '#kit/syntax';
import { unaryFunctionOf } from './expressions.js';

const COMMON = { versions: 'webpack 4 → 5', stage: 'current', applies: reaching(5) } as const;

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

const isTranslatable = ({ value, when }: Entry): boolean =>
  when === ALWAYS &&
  (stringOf(value) !== undefined ||
    value.kind === 'regexp' ||
    (value.kind === 'function' && value.origin?.node.type !== 'ObjectMethod'));

function asIgnoredWarning(edit: Editor, filter: Entry): NewValue {
  const text = stringOf(filter.value);
  if (text !== undefined) return new RegExp(escaped(text));
  if (filter.value.kind === 'regexp') return copyOf(filter);
  const inline = unaryFunctionOf(filter);
  const mentions = inline ? mentionsOf(inline.parameter, inline.body).map((node) => ({ ...inline.body, node })) : [];
  const isPlainUse = (mention: Origin): boolean => /^(Member|Call)Expression$/.test(parentOf(mention)?.type ?? '');
  if (!inline || /=>|\bfunction\b/.test(textOf(inline.body)) || !mentions.every(isPlainUse))
    return code`(warning) => ${copyOf(filter)}(warning.message)`;
  for (const mention of mentions) edit.replace(mention, expression(`${inline.parameter}.message`));
  return copyOf(filter);
}

export const warningsFilter: Transform = {
  ...COMMON,
  id: 'w4-warnings-filter',
  description: 'Moves `stats.warningsFilter` to `ignoreWarnings`.',
  conditions: 'minor',
  run({ writes, change, manual }) {
    const paths = ['stats', 'devServer.stats', 'devServer.devMiddleware.stats'];
    for (const { entry, config } of paths.flatMap((stats) => writes(`${stats}.warningsFilter`))) {
      const { value } = entry;
      const old = value.kind === 'array' ? value.items : [{ ...itemOf(value), site: entry.site }];
      const message = '`stats.warningsFilter` is now the top-level `ignoreWarnings`.';
      if (!old.every(isTranslatable)) {
        manual(entry, message, 'List regular expressions there, or functions that take the warning as an object.');
        continue;
      }
      change(entry, message, (edit) => {
        const filters = old.map((filter) => asIgnoredWarning(edit, filter));
        if (!has(config, 'ignoreWarnings')) return edit.move(entry, config, 'ignoreWarnings', filters);
        for (const filter of filters) edit.append(config, 'ignoreWarnings', filter);
        edit.remove(entry);
      });
    }
  },
};

export const watchIgnored: Transform = {
  ...COMMON,
  id: 'w4-watch-ignored',
  description: 'Joins the regular expressions in `watchOptions.ignored` into one.',
  run({ writes, change, manual }) {
    const message = '`watchOptions.ignored` now takes one regular expression or a list of globs.';
    const next = 'Write it as globs, or as a single regular expression.';
    for (const { entry } of writes('watchOptions.ignored')) {
      for (const form of formsOf(entry.value)) {
        if (form.kind === 'function') manual(entry, message, next);
        if (form.kind !== 'array') continue;
        const patterns = form.items.flatMap(({ value }) => (value.kind === 'regexp' ? [value.value] : []));
        const [first] = patterns;
        if (!first) continue;
        const isAllWritten = form.items.every(
          ({ value, when }) => when === ALWAYS && value.origin?.node.type === 'RegExpLiteral',
        );
        // Joining renumbers groups, and so breaks references to them.
        if (
          isAllWritten &&
          patterns.every(({ flags, source }) => flags === first.flags && !/\\[1-9k]|\(\?</.test(source))
        ) {
          const joined = new RegExp(patterns.map(({ source }) => source).join('|'), first.flags);
          change(entry, message, (edit) => edit.replace(armOf(entry, form), joined));
          continue;
        }
        const words = form.items.filter(({ value }) => value.kind === 'regexp');
        const globs = patterns.map(({ source, flags }) =>
          /^[\w-]+$/.test(source) && !flags ? `**/*${source}*` : undefined,
        );
        if (globs.includes(undefined)) manual(entry, message, next);
        else change(entry, message, (edit) => words.forEach((item, at) => edit.replace(item, globs[at])));
      }
    }
  },
};
