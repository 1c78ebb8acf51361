import {
  type Context,
  entriesOf,
  formsAt,
  has,
  hasHiddenOptions,
  instancesOf,
  listed,
  objectsIn,
  type ObjectValue,
  type OptionList,
  optionListsOf,
  optionsOf,
  type Transform,
} from '#kit';

export const leftoverOptions: Transform = {
  id: 'companion-options',
  description: 'Reports each option that a loader or plugin no longer takes and that no transform accounted for.',
  stage: 'check',
  lastResort: true,
  run(context) {
    const named = new Set([...context.uses().map(({ name }) => name?.package), ...calledPackages(context)]);
    for (const name of [...context.catalogue.keys()].filter((each) => named.has(each)))
      for (const list of optionListsOf(context, name)) check(context, name, list);
  },
};

const calledPackages = ({ evaluations }: Context): string[] =>
  evaluations.flatMap(({ calls }) => calls.map(({ value }) => value.package));

function objectsFor(context: Context, name: string, { of, under }: OptionList): ObjectValue[] {
  const all = of === 'loader' ? optionsOf(context.uses(name)) : optionsOf(instancesOf(context, name));
  if (under === undefined) return all;
  return (
    all
      // Another minifier takes other settings under Terser's key.
      .filter((options) => !has(options, 'minify'))
      .flatMap((options) => formsAt(options, under))
      .flatMap((form) =>
        form.kind === 'array' ? form.items.flatMap(({ value }) => objectsIn(value)) : objectsIn(form),
      )
  );
}

function check(context: Context, name: string, list: OptionList): void {
  const keys = list.keys.split(' ');
  const takes = `Here ${name} takes only ${listed(keys)}.`;
  for (const entry of objectsFor(context, name, list).flatMap((object) => entriesOf(object))) {
    if (keys.includes(entry.key)) continue;
    context.manual(
      entry,
      `${name} ${context.plan.after(name)} has no option \`${entry.key}\`.`,
      `Remove or replace it. ${takes}`,
    );
  }
  if (list.of !== 'loader' || list.under || !context.plan.passes(name, list.since)) return;
  for (const item of context.uses(name).filter(hasHiddenOptions))
    context.manual(item.entry, `Some options of ${name} cannot be read, so they were not migrated.`, takes);
}
