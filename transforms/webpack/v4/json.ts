import {
  ALWAYS,
  applicationOf,
  type Context,
  crossing,
  entriesOf,
  formsAt,
  has,
  importsThrough,
  matchCondition,
  reaching,
  read,
  removeUse,
  type Rule,
  type Transform,
  writtenUseItems,
} from '#kit';

const patternsOf = ({ value }: Rule): string[] =>
  formsAt(value, 'test').map((form) => (form.kind === 'regexp' ? form.value.source : ''));

const isOnlyForJson = (rule: Rule): boolean =>
  patternsOf(rule).length > 0 && patternsOf(rule).every((source) => /\.\(?json\)?\??\$?(\(.*\)\?)?\$?$/.test(source));

export const jsonLoader: Transform = {
  id: 'w3-json-loader',
  description: "Removes json-loader, or gives its rule `type: 'json'`.",
  versions: 'webpack 3 → 4',
  stage: 'legacy',
  applies: reaching(4),
  run(context) {
    for (const use of context.uses('json-loader')) {
      const { rule } = use;
      const [first, second] = writtenUseItems(rule);
      if (first?.loader !== use.loader || has(rule.value, 'type')) continue;
      const isPlain = isOnlyForJson(rule) && rule.listKey !== 'oneOf';
      // After another loader it turns that one's JSON into a module, which still works.
      if (second) continue;
      const message = isPlain
        ? 'Removed the rule for json-loader: webpack reads JSON itself, and fails with it.'
        : "Replaced json-loader with `type: 'json'`.";
      context.change(rule.value, message, (edit) => {
        if (isPlain) edit.remove(rule.entry);
        else {
          edit.set(rule.value, 'type', 'json', { after: use.property });
          removeUse(edit, use);
        }
        edit.releases('json-loader');
      });
    }
  },
};

function takesJson(context: Context, rule: Rule): boolean {
  const isNamed =
    isOnlyForJson(rule) ||
    (patternsOf(rule).some((source) => source.includes('json')) &&
      matchCondition(read(rule.value, 'test'), '/file.json', 4) === ALWAYS);
  if (isNamed || !applicationOf(context).imports.some(({ resource }) => resource.endsWith('.json'))) return isNamed;
  const files = importsThrough(context, rule);
  return files.length > 0 && files.every(({ resource }) => resource.endsWith('.json'));
}

export const jsonCustom: Transform = {
  id: 'w3-json-custom',
  description: "Adds `type: 'javascript/auto'` to rules that turn JSON files into modules.",
  versions: 'webpack 3 → 4',
  stage: 'legacy',
  applies: crossing(4),
  run(context) {
    // For webpack 5 these become asset modules, which have a type of their own.
    const replaced = context.plan.to >= 5 ? /^(file|url|raw)-loader$/ : /^$/;
    for (const rule of context.rules) {
      const [first, second] = writtenUseItems(rule);
      const name = first?.name?.package ?? 'a local loader';
      if (!first || replaced.test(name) || (name === 'json-loader' && !second)) continue;
      if (has(rule.value, 'type') || has(rule.value, 'enforce') || !takesJson(context, rule)) continue;
      context.change(
        rule.value,
        "Added `type: 'javascript/auto'`, or webpack would read the loader's result as JSON.",
        (edit) => edit.set(rule.value, 'type', 'javascript/auto', { after: entriesOf(rule.value, 'test')[0] }),
      );
    }
  },
};
