import { type PackageChange, replaceUse, writtenUseItems } from '#kit';

export const rawStyles: PackageChange = {
  in: 3,
  id: 'style-raw',
  description: 'Replaces raw-loader with css-loader before style-loader, which no longer takes plain text.',
  // Later stages must not take this raw-loader for one that stays.
  stage: 'legacy',
  applies: (plan) => plan.passes('style-loader', 3),
  run(context) {
    for (const item of context.uses('raw-loader')) {
      const items = writtenUseItems(item.rule);
      const next = items[items.findIndex(({ loader }) => loader === item.loader) - 1];
      if (next?.name?.package !== 'style-loader') continue;
      context.change(
        item.entry,
        'style-loader no longer takes plain text; css-loader passes it on unchanged.',
        (edit) => {
          replaceUse(edit, item, { value: { loader: 'css-loader', options: { url: false, import: false } } });
          edit.needs('css-loader');
          edit.releases('raw-loader');
        },
      );
    }
  },
};
