import type { PackageChange } from '#kit';
import { forEachServer } from '../servers.js';

export const magicHtml: PackageChange = {
  in: 5,
  id: 'ds4-magic-html',
  description: 'Removes `magicHtml`.',
  versions: 'dev server 4 → 5',
  conditions: 'minor',
  run: forEachServer(({ change }, { own }) => {
    for (const entry of own('magicHtml'))
      change(entry, 'Removed `devServer.magicHtml`: the server no longer makes a page for each script.', (edit) =>
        edit.remove(entry),
      );
  }),
};
