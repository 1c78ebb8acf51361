// Rules that fit webpack 5's schema, and make it throw when it compiles them.
import {
  and,
  any,
  asWritten,
  entriesOf,
  type Entry,
  formsOf,
  type Guard,
  keysOf,
  NEVER,
  type ObjectValue,
  type Reporter,
  type Rule,
  textWithHoles,
  truthiness,
  unless,
} from '#kit';

const CONDITIONS = [
  'test',
  'include',
  'exclude',
  'resource',
  'realResource',
  'resourceQuery',
  'resourceFragment',
  'issuer',
];

const whenSet = (rule: ObjectValue, key: string): Guard =>
  asWritten(any(entriesOf(rule, key).map(({ value, when }) => and(when, truthiness(value)))));

function emptyConditions(entry: Entry, depth = 0): Entry[] {
  return (depth > 8 ? [] : formsOf(entry.value)).flatMap((form) => {
    if (form.kind === 'array')
      return entry.key === 'and' && form.items.length === 0
        ? entry
        : form.items.flatMap((item) => emptyConditions(item, depth + 1));
    if (form.kind !== 'object' || form.rest || form.model) return [];
    return keysOf(form).length === 0 ? entry : entriesOf(form).flatMap((inner) => emptyConditions(inner, depth + 1));
  });
}

export function checkRuleShape({ manual }: Reporter, { value: rule }: Rule): void {
  const [use, loader] = [whenSet(rule, 'use'), whenSet(rule, 'loader')];
  const flag = (key: string, when: Guard, message: string, next: string): void => {
    if (and(whenSet(rule, key), when) !== NEVER)
      manual(entriesOf(rule, key).at(-1), `webpack 5 throws on a rule with ${message}.`, next);
  };
  flag('loader', use, 'both `loader` and `use`', 'Put the loader into `use`.');
  flag('options', use, '`options` beside `use`', 'Move them into the item of `use` that they are for.');
  if (!rule.rest && keysOf(rule).every((key) => key !== 'loaders')) {
    const written = (key: string): Guard => asWritten(any(entriesOf(rule, key).map(({ when }) => when)));
    for (const key of ['options', 'enforce'])
      flag(
        key,
        unless(unless(written(key), any([use, loader])), any([written('use'), written('loader')])),
        `\`${key}\` and no loader`,
        'Delete the key.',
      );
  }
  for (const entry of entriesOf(rule, 'loader')) {
    if (formsOf(entry.value).some((form) => /[!?]/.test(textWithHoles(form) ?? '')))
      manual(
        entry,
        'webpack 5 throws on `!` and `?` in `loader`.',
        'List the loaders in `use`, each with its `options`.',
      );
  }
  for (const entry of CONDITIONS.flatMap((key) => entriesOf(rule, key)).flatMap((each) => emptyConditions(each)))
    manual(entry, 'webpack 5 throws on an empty condition.', 'Delete it.');
}
