import {
  applyRows,
  arraysIn,
  type Context,
  crossing,
  definePackage,
  formsAt,
  formsOf,
  has,
  instancesOf,
  type KeyRow,
  listedPlugins,
  objectsIn,
  type ObjectValue,
  type PackageChange,
  renamed,
  textWithHoles,
} from '#kit';

const ADD_ASSET = 'add-asset-html-webpack-plugin';

const addAssetOptions: PackageChange = {
  in: 3,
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
    if (crossing(5)(context.plan)) keepRelativeUrls(context, assets);
  },
};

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

export default definePackage('add-asset-html-webpack-plugin', {
  releases: [
    { version: '6.0.0', webpack: '5', node: '18' },
    { version: '3.2.2', webpack: '5', node: '6' },
  ],
  keep: { 5: '>=3.2' },
  changes: [addAssetOptions],
});
