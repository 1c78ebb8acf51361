// Plugins that check none of their options, so that an old name is ignored without a word.
import type { Context, Transform } from '../../../src/migrate/transform.js';
import { textWithHoles } from '../../../src/rules/use-items.js';
import { arraysIn, formsAt, formsOf, has, objectsIn } from '../../../src/values/entries.js';
import type { ObjectValue } from '../../../src/values/value.js';
import { applyRows, type KeyRow } from '../../shared/key-rows.js';
import { listedPlugins } from '../../shared/plugins.js';
import { companion, instancesOf, mayBeOn, passes, pluginOptions } from '../shared/options.js';
import { removed, renamed } from '../shared/rewrite.js';

const FAVICONS = 'favicons-webpack-plugin';
const ADD_ASSET = 'add-asset-html-webpack-plugin';
const STYLELINT = 'stylelint-webpack-plugin';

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

const faviconsOptions = companion(FAVICONS, 5, {
  id: 'favicons-options',
  description: 'Translates the options of favicons-webpack-plugin 0, and keeps the folder of its icons.',
  run(context) {
    const all = pluginOptions(instancesOf(context, FAVICONS));
    applyRows(context, all, FAVICONS_ROWS, `${FAVICONS}'s`);
    if (!passes(context.plan, FAVICONS, 1)) return;
    for (const options of all.filter((each) => !has(each, 'prefix') && !each.rest))
      context.change(options, '`prefix` keeps the icons in a folder with a hash, rather than in `assets`.', (edit) =>
        edit.set(options, 'prefix', 'icons-[contenthash]/'),
      );
  },
});

const addAssetOptions = companion(ADD_ASSET, 3, {
  id: 'add-asset-options',
  description: "Translates add-asset-html-webpack-plugin's `includeSourcemap`, and a pattern in `filepath`.",
  run(context) {
    const assets = instancesOf(context, ADD_ASSET)
      .flatMap(({ call }) => call?.args.slice(0, 1) ?? [])
      .flatMap((given) => [given, ...arraysIn(given).flatMap(({ items }) => items.map(({ value }) => value))])
      .flatMap(objectsIn);
    const pattern: KeyRow = {
      key: 'filepath',
      if: ({ value }) => formsOf(value).some((form) => textWithHoles(form)?.includes('*')),
      to: 'glob',
      why: 'only there is a pattern expanded.',
    };
    const rows = [
      ...renamed({ includeSourcemap: 'includeRelatedFiles' }),
      ...(context.plan.reaches(ADD_ASSET, 6) ? [pattern] : []),
    ];
    applyRows(context, assets, rows, `${ADD_ASSET}'s`);
    if (context.plan.from < 5) keepRelativeUrls(context, assets);
  },
});

function keepRelativeUrls(context: Context, assets: ObjectValue[]): void {
  const configs = listedPlugins(context, ADD_ASSET).map(({ config }) => config);
  const automatic = configs.filter((config) => formsAt(config, 'output.publicPath').length === 0);
  if (automatic.length === 0) return;
  const message = `${ADD_ASSET} would start this URL with webpack 5's \`auto\`.`;
  for (const asset of assets.filter((each) => !has(each, 'publicPath'))) {
    if (automatic.length < configs.length)
      context.manual(asset, message, "Set `output.publicPath: ''` in the configs that have none.");
    else context.change(asset, `Set \`publicPath: ''\`: ${message}`, (edit) => edit.set(asset, 'publicPath', ''));
  }
}

const stylelintOptions = companion(STYLELINT, '2.1.0', {
  id: 'stylelint-options',
  description: "Translates stylelint-webpack-plugin's `emitErrors`, so that problems which were warnings stay so.",
  run(context) {
    const all = pluginOptions(instancesOf(context, STYLELINT));
    applyRows(context, all, renamed({ emitErrors: 'failOnError' }), `${STYLELINT}'s`);
  },
});

export const ignoredOptionTransforms: Transform[] = [faviconsOptions, addAssetOptions, stylelintOptions];
