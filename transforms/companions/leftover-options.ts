import type { Context, Transform } from '../../src/migrate/transform.js';
import { arraysIn, entriesOf, formsAt, objectsIn } from '../../src/values/entries.js';
import type { ObjectValue } from '../../src/values/value.js';
import { COPY_PATTERN_OPTIONS, CSS_MODULES_OPTIONS, LOADER_OPTIONS, PLUGIN_OPTIONS } from './known-options.js';
import { hasHiddenOptions, instancesOf, listed, loaderOptions, passes, pluginOptions } from './shared/options.js';

export const leftoverOptions: Transform = {
  id: 'companion-options',
  description: 'Reports each option that a loader or plugin no longer takes and that no transform accounted for.',
  versions: 'any',
  stage: 'check',
  lastResort: true,
  applies: () => true,
  run(context) {
    const plugins = (name: string): ObjectValue[] => pluginOptions(instancesOf(context, name));
    for (const row of LOADER_OPTIONS) {
      const [name, since] = row;
      check(context, row, loaderOptions(context, name));
      for (const item of context.uses(name).filter(hasHiddenOptions)) {
        if (passes(context.plan, name, since))
          context.manual(item.entry, `Some options of ${name} cannot be read, so they were not migrated.`, takes(row));
      }
    }
    for (const row of PLUGIN_OPTIONS) check(context, row, plugins(row[0]));
    const modules = loaderOptions(context, 'css-loader').flatMap((options) => formsAt(options, 'modules'));
    check(context, CSS_MODULES_OPTIONS, modules.flatMap(objectsIn));
    const lists = plugins('copy-webpack-plugin').flatMap((options) => formsAt(options, 'patterns').flatMap(arraysIn));
    check(
      context,
      COPY_PATTERN_OPTIONS,
      lists.flatMap(({ items }) => items.flatMap(({ value }) => objectsIn(value))),
    );
  },
};

type Row = (typeof LOADER_OPTIONS)[number];

const takes = ([name, , keys]: Row): string => `Here ${name} takes only ${listed(keys.split(' '))}.`;

function check(context: Context, row: Row, objects: ObjectValue[]): void {
  const [name, since, keys] = row;
  if (objects.length === 0 || !context.plan.reaches(name, since)) return;
  for (const entry of objects.flatMap((object) => entriesOf(object))) {
    if (keys.split(' ').includes(entry.key)) continue;
    context.manual(
      entry,
      `${name} ${context.plan.after(name)} has no option \`${entry.key}\`.`,
      `Remove or replace it. ${takes(row)}`,
    );
  }
}
