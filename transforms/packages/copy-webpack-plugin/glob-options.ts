import { entriesOf, formsAt, instancesOf, mayBeOn, objectsIn, optionsOf, type PackageChange } from '#kit';

const NAME = 'copy-webpack-plugin';

export const copyGlobOptions: PackageChange = {
  in: 13,
  id: 'copy-glob-options',
  description: 'Reports the `globOptions` that are now ignored, so that ignored files would be published.',
  stage: 'check',
  run(context) {
    if (context.plan.target || !context.plan.passes(NAME, 13)) return;
    const patterns = optionsOf(instancesOf(context, NAME))
      .flatMap((options) => formsAt(options, 'patterns'))
      .flatMap((list) => (list.kind === 'array' ? list.items.flatMap(({ value }) => objectsIn(value)) : []));
    const entries = patterns
      .flatMap((pattern) => entriesOf(pattern, 'globOptions').flatMap(({ value }) => objectsIn(value)))
      .flatMap((options) => [...entriesOf(options, 'gitignore'), ...entriesOf(options, 'ignoreFiles')]);
    for (const entry of entries.filter(({ value }) => mayBeOn(value))) {
      const message = `\`globOptions.${entry.key}\` is ignored, so the files that it keeps out would be published.`;
      context.manual(entry, message, 'List their patterns in `globOptions.ignore`.');
    }
  },
};
