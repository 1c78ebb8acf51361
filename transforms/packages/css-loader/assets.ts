import { formsAt, optionsOf, type PackageChange, stringOf } from '#kit';

const NAME = 'css-loader';

export const cssAssets: PackageChange = {
  in: 6,
  id: 'css-asset-urls',
  description: 'Keeps `url()` going through file-loader and url-loader on webpack 5, and reports dropped placeholders.',
  defaults: [
    {
      key: 'esModule',
      old: false,
      why: "`url()` would make an asset of file-loader's or url-loader's code, in place of the image",
      // A migration from webpack 4 sees to those rules themselves.
      if: (_, { plan, uses }) => plan.from >= 5 && ['file-loader', 'url-loader'].some((name) => uses(name).length > 0),
    },
  ],
  run(context) {
    const names = optionsOf(context.uses(NAME)).flatMap((options) => formsAt(options, 'modules.localIdentName'));
    for (const name of names.filter((each) => stringOf(each)?.includes('[emoji')))
      context.manual(name, 'css-loader no longer fills in `[emoji]`.', 'Use `[hash:base64:5]` in its place.');
  },
};
