import {
  type Context,
  definePackage,
  has,
  hasHiddenOptions,
  keysOf,
  knownOptions,
  migrateData,
  nameOf,
  nestOptions,
  type NewValue,
  objectsIn,
  optionOf,
  optionsOf,
  type PackageChange,
  passing,
  placesInText,
  setOptions,
  type UseItem,
} from '#kit';
import { isInNodeModules, sourcesThrough, withoutComments } from '#kit/project';

const LESS_DATA = ['prependData', 'appendData'];

const lessOptions: PackageChange = {
  in: 6,
  id: 'less-options',
  description: "Moves Less's options under `lessOptions`, and keeps division and inline JavaScript working.",
  run(context) {
    const names = { lessPlugins: 'plugins' };
    const items = context.uses('less-loader').filter((item) => !hasHiddenOptions(item));
    // A default that is added beside the old options moves along with them.
    if (items.filter((item) => keepLessDefaults(context, item)).length > 0) return context.again();
    nestOptions(context, 'less-loader', 'lessOptions', { spared: LESS_DATA, names });
    if (context.plan.reaches('less-loader', 7))
      for (const options of optionsOf(context.uses('less-loader'))) migrateData(context, 'less-loader', options);
  },
};

/** A slash beside a variable or a closing parenthesis, once quoted text and calls are taken out. */
const DIVISION = /:[^;{}]*(@[\w-]+\s*\/|\/\s*@|\)\s*\/|\d[a-z%]*\s+\/\s+\d)/;

/** Returns whether it set anything. */
function keepLessDefaults(context: Context, item: UseItem): boolean {
  const { plan } = context;
  const holders = optionOf(item, 'lessOptions');
  if (
    (plan.from === plan.to && !passing('less', 4)(plan)) ||
    holders.some(({ value }) => objectsIn(value).length === 0)
  )
    return false;
  const settings = [...optionsOf(item), ...holders.flatMap(({ value }) => objectsIn(value))];
  const isSet = (key: string): boolean => settings.some((object) => has(object, key));
  const sources = sourcesThrough(context, item.rule, /\.less$/);
  const library = sources.find(({ file, imports }) =>
    [file, ...imports.flatMap(({ form, resource }) => (form === 'stylesheet' ? resource : []))].some(isInNodeModules),
  );
  const find = (pattern: RegExp): typeof library =>
    sources.find(({ text }) => pattern.test(withoutComments(text).replace(/url\([^)]*\)|"[^"`\n]*"|'[^'`\n]*'/g, '')));
  const isFlat = optionsOf(item)
    .flatMap(keysOf)
    .some((key) => ![...knownOptions(context, 'less-loader'), ...LESS_DATA].includes(key));
  const holder = isFlat ? [] : ['lessOptions'];
  const keep = (key: string, value: NewValue, message: string): void =>
    context.change(item.entry, message, (edit) => setOptions(edit, item, { [key]: value }, holder));

  // less-loader's range takes Less 4 too, so the setting is pinned even where Less itself stays for now.
  const wasBelow4 = !/^[4-9]/.test(plan.before('less') ?? '');
  const divides = wasBelow4 && !isSet('math') && !isSet('strictMath') ? (find(DIVISION) ?? library) : undefined;
  if (divides)
    keep(
      'math',
      'always',
      plan.reaches('less', 4)
        ? `Set \`math: 'always'\`: Less 4 divides only in parentheses, unlike what ${nameOf(context, divides.file)} may expect.`
        : `Set \`math: 'always'\` for a later move to Less 4, which divides only in parentheses, unlike what ${nameOf(context, divides.file)} may expect.`,
    );
  const evaluates = plan.passes('less', 3) && !isSet('javascriptEnabled') ? (find(/`/) ?? library) : undefined;
  if (evaluates)
    keep(
      'javascriptEnabled',
      true,
      `Set \`javascriptEnabled\`: Less 3 turned off inline JavaScript, which ${nameOf(context, evaluates.file)} may use.`,
    );
  return divides !== undefined || evaluates !== undefined;
}

const lessPlugins: PackageChange = {
  in: 10,
  id: 'less-plugins',
  description: 'Reports Less plugins that read `less.webpackLoaderContext`.',
  applies: passing('less-loader', 10),
  run(context) {
    for (const at of placesInText(context, /(?<![mM]anager)\.webpackLoaderContext\b/))
      context.manual(
        at,
        '`less.webpackLoaderContext` is gone.',
        'Read it from `pluginManager`, the second argument of `install`.',
      );
  },
};

export default definePackage('less-loader', {
  releases: [
    { version: '12.3.3', webpack: '5', node: '18.12', needs: { less: '>=3.5' } },
    { version: '11.1.4', webpack: '5', node: '14.15', needs: { less: '>=3.5' } },
    { version: '10.2.0', webpack: '5', node: '12.13', needs: { less: '>=3.5' } },
    { version: '7.3.0', webpack: '5', node: '10.13', needs: { less: '>=3.5' } },
    { version: '4.1.0', webpack: '<5' },
  ],
  knownThrough: 13,
  keep: { 4: '>=4.1' },
  refuses: { '@rspack/core': '>=12.2 <12.3.1' },
  options: [
    {
      of: 'loader',
      since: 7,
      keys: 'lessOptions additionalData sourceMap webpackImporter implementation lessLogAsWarnOrErr',
    },
  ],
  changes: [lessOptions, lessPlugins],
});
