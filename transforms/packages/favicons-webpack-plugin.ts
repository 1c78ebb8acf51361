import {
  applyRows,
  definePackage,
  has,
  instancesOf,
  type KeyRow,
  mayBeOn,
  optionsOf,
  type PackageChange,
  passing,
  placesInText,
  removed,
  renamed,
} from '#kit';

const FAVICONS = 'favicons-webpack-plugin';

const FAVICONS_ROWS: KeyRow[] = [
  ...renamed({ title: 'favicons.appName', background: 'favicons.background', persistentCache: 'cache' }),
  {
    key: 'icons',
    manual: 'is now ignored, and the platforms have changed.',
    next: 'Move the ones that favicons still has to `favicons.icons`.',
  },
  {
    key: 'emitStats',
    if: ({ value }) => mayBeOn(value),
    manual: 'is gone, so the list of icons is no longer written.',
    next: "Take the icons from the page or from webpack's own stats.",
  },
  { key: 'emitStats', if: ({ value }) => !mayBeOn(value), remove: 'it no longer has this option.' },
  ...removed('statsFilename', 'it no longer has this option.'),
];

const faviconsOptions: PackageChange = {
  in: 5,
  id: 'favicons-options',
  description: 'Translates the options of favicons-webpack-plugin 0, and keeps the folder of its icons.',
  run(context) {
    const all = optionsOf(instancesOf(context, FAVICONS));
    applyRows(context, all, FAVICONS_ROWS, `${FAVICONS}'s`);
    if (!context.plan.passes(FAVICONS, 1)) return;
    for (const options of all.filter((each) => !has(each, 'prefix') && !each.rest))
      context.change(options, '`prefix` keeps the icons in a folder with a hash, rather than in `assets`.', (edit) =>
        edit.set(options, 'prefix', 'icons-[contenthash]/'),
      );
  },
};

const faviconsPlatforms: PackageChange = {
  in: 6,
  id: 'favicons-platforms',
  description: 'Removes the platforms that favicons 7 dropped, and reports links to the old name of its manifest.',
  applies: passing(FAVICONS, 6),
  options: ['coast', 'firefox'].flatMap((platform): KeyRow[] => [
    {
      key: `favicons.icons.${platform}`,
      if: ({ value }) => !mayBeOn(value),
      remove: 'favicons no longer makes these icons.',
    },
    {
      key: `favicons.icons.${platform}`,
      if: ({ value }) => mayBeOn(value),
      manual: 'is gone.',
      next: 'Remove it, if the project can do without those icons.',
    },
  ]),
  run(context) {
    const message = `${FAVICONS} now calls its manifest \`manifest.webmanifest\`.`;
    const links = placesInText(context, /\b(assets|(fav)?icons?)\/manifest\.json/);
    for (const at of links) context.manual(at, message, 'Use that name here.');
    for (const plugin of links.length === 0 ? instancesOf(context, FAVICONS) : []) context.note(plugin, message);
  },
};

export default definePackage('favicons-webpack-plugin', {
  releases: [{ version: '5.0.2', webpack: '5', node: '10.13', needs: { favicons: '6' } }],
  knownThrough: 6,
  keep: { 5: '>=5' },
  changes: [faviconsOptions, faviconsPlatforms],
});
