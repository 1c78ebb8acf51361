// From the options of eslint-loader and ESLint's CLIEngine to those of the plugin and the ESLint class.
import {
  copyOf,
  entriesOf,
  type Entry,
  type Fields,
  ifSet,
  mayBeOn,
  optionOf,
  optionsOf,
  stringsOf,
  textsIn,
  unlessEmpty,
  type UseItem,
  valueCode,
  writtenTruth,
} from '#kit';

/** These mean the same in both. */
const SAME =
  'allowInlineConfig baseConfig cacheLocation cwd eslintPath failOnWarning fix fixTypes formatter ignore ignorePath outputReport quiet resolvePluginsRelativeTo rulePaths useEslintrc'.split(
    ' ',
  );

/** Settings that now go under `overrideConfig`, by their old names. */
const OVERRIDES = new Map(
  Object.entries({
    rules: 'rules',
    parser: 'parser',
    parserOptions: 'parserOptions',
    plugins: 'plugins',
    ignorePattern: 'ignorePatterns',
  }),
);

export interface Translation {
  fields: Fields;
  /** What could not be translated. */
  lost: Entry[];
}

/** `['a', 'b:true']` becomes `{ a: false, b: true }`; for environments, all are on. */
function tableOf({ key, value }: Entry): Fields | undefined {
  const names = stringsOf(value)?.map((name) => name.split(':'));
  return names && Object.fromEntries(names.map(([name, flag]) => [name, key === 'envs' || flag === 'true']));
}

export function translateOptions(item: UseItem): Translation {
  const fields: Fields = {};
  const overrides: Fields = {};
  const lost: Entry[] = [];
  for (const entry of optionsOf(item).flatMap((options) => entriesOf(options))) {
    const { key } = entry;
    if (SAME.includes(key)) fields[key] = valueCode(entry);
    else if (OVERRIDES.has(key)) overrides[OVERRIDES.get(key) ?? key] = copyOf(entry);
    else if (key === 'configFile') fields.overrideConfigFile = copyOf(entry);
    else if (key === 'cache') fields.cache = textsIn(entry.value).length > 0 || copyOf(entry);
    else if (key === 'reportUnusedDisableDirectives') fields[key] = ifSet(entry, 'error', undefined);
    else if (key === 'envs' || key === 'globals') {
      const table = tableOf(entry);
      if (table) overrides[key === 'envs' ? 'env' : key] = table;
      else lost.push(entry);
    }
    // ESLint passed over any other key, and now throws.
  }
  return { fields: { ...fields, ...severityOf(item), overrideConfig: unlessEmpty(overrides) }, lost };
}

/**
 * The loader's `emitError` made errors of warnings and its `emitWarning` warnings of errors, and an error failed the
 * build even without `failOnError`. In the plugin, `emit…: false` hides a message and `failOn…` sets its level.
 */
function severityOf(item: UseItem): Fields {
  const on = (key: string): Entry | undefined => optionOf(item, key).find(({ value }) => mayBeOn(value));
  const [errors, warnings, fails] = [on('emitError'), on('emitWarning'), on('failOnError')];
  if (errors && writtenTruth(errors)) return { failOnWarning: true };
  const strict = fails ? ifSet(fails, true, false) : false;
  const failOnError = warnings && ifSet(warnings, strict, true);
  return { ...(errors && { failOnWarning: copyOf(errors) }), failOnError: strict === true ? undefined : failOnError };
}
