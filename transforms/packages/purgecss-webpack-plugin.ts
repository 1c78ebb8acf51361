// PurgeCSS 3 ignores the old lists of selectors to keep, and so drops their styles without a word.
import {
  code,
  type Context,
  copyOf,
  definePackage,
  entriesOf,
  type Entry,
  exportedByName,
  expressionOf,
  formsOf,
  has,
  instancesOf,
  listed,
  type NewValue,
  type ObjectValue,
  optionsOf,
  type PackageChange,
  refuse,
  valueCode,
  withComments,
} from '#kit';
import { functionAt, itemsIn, parentOf, soleResult } from '#kit/syntax';

const NAME = 'purgecss-webpack-plugin';

const purgecssOptions: PackageChange = {
  in: 3,
  id: 'purgecss-options',
  description: "Joins PurgeCSS's `whitelist` and its patterns into `safelist`.",
  run(context) {
    for (const options of optionsOf(instancesOf(context, NAME))) {
      migrateLists(context, options);
      for (const entry of context.plan.passes(NAME, 2) ? entriesOf(options, 'extractors') : [])
        context.manual(
          entry,
          "PurgeCSS now calls each `extractor` itself, rather than the extractor's `extract` method.",
          'Pass the method as the extractor.',
        );
    }
  },
};

const isComputed = ({ value }: Entry): boolean => formsOf(value).some(({ kind }) => kind === 'function');

/** The list that an entry is or gives, and its items for joining it to another. */
function listOf(entry: Entry): { whole: NewValue; items: NewValue[] } {
  const kinds = new Set(formsOf(entry.value).map(({ kind }) => kind));
  if (kinds.size !== 1 || !(kinds.has('array') || kinds.has('function')))
    refuse(entry.site, `It is not known whether \`${entry.key}\` is a list or a function.`);
  if (!isComputed(entry)) return { whole: copyOf(entry), items: itemsIn(expressionOf(entry), entry.value) };
  const inline = functionAt(entry);
  const result = inline && soleResult(inline);
  const whole = result ? copyOf(result) : inline ? code`(${valueCode(entry)})()` : code`${copyOf(entry)}()`;
  return { whole, items: [code`...${whole}`] };
}

function migrateLists(context: Context, options: ObjectValue): void {
  const standard = ['whitelist', 'whitelistPatterns'].flatMap((key) => entriesOf(options, key));
  const deep = entriesOf(options, 'whitelistPatternsChildren');
  const all = [...standard, ...deep];
  const [first, ...others] = all;
  if (!first) return;
  context.change(first, `PurgeCSS takes ${listed(all.map(({ key }) => key))} as \`safelist\`.`, (edit) => {
    if (has(options, 'safelist')) refuse(first.site, '`safelist` is set too.');
    if (others.length === 0 && deep.length === 0) return edit.rename(first, 'safelist');
    if (all.some(({ site }) => !site || parentOf(site) !== options.origin?.node))
      refuse(first.site, 'The lists are written in different places.');
    const joined = (entries: Entry[]): NewValue =>
      entries.length > 1 ? entries.flatMap((entry) => listOf(entry).items) : entries[0] && listOf(entries[0]).whole;
    const lists = deep.length > 0 ? { standard: joined(standard), deep: joined(deep) } : joined(standard);
    // A function is called anew for each build.
    const lazy = deep.length > 0 ? code`() => (${lists})` : code`() => ${lists}`;
    edit.replaceEntry(first, { safelist: withComments(all.some(isComputed) ? lazy : lists, ...others) });
    for (const entry of others) edit.remove(entry);
  });
}

export default definePackage('purgecss-webpack-plugin', {
  releases: [{ version: '4.1.3', webpack: '5' }],
  knownThrough: 8,
  keep: { 5: '>=4' },
  changes: [purgecssOptions, exportedByName(NAME, 5, 'purgecss-import', 'PurgeCSSPlugin')],
});
