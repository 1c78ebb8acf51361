import { formsAt, optionsOf, type PackageChange, stringOf, URLS_THROUGH_LOADERS } from '#kit';

const NAME = 'css-loader';

export const cssAssets: PackageChange = {
  in: 6,
  id: 'css-asset-urls',
  description: 'Keeps `url()` going through file-loader and url-loader on webpack 5, and reports dropped placeholders.',
  defaults: [URLS_THROUGH_LOADERS],
  run(context) {
    const names = optionsOf(context.uses(NAME)).flatMap((options) => formsAt(options, 'modules.localIdentName'));
    for (const name of names.filter((each) => stringOf(each)?.includes('[emoji')))
      context.manual(name, 'css-loader no longer fills in `[emoji]`.', 'Use `[hash:base64:5]` in its place.');
  },
};
