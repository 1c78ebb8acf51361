import {
  definePackage,
  type NativeRewrite,
  originOfUse,
  removeUse,
  requireOnEveryBranch,
  soleOptionsOf,
  stays,
  withOptions,
  writtenUseItems,
} from '#kit';

const sourceMap: NativeRewrite = {
  id: 'native-source-map',
  description: 'Replaces source-map-loader with `extractSourceMap`.',
  since: '5.102.0',
  run(context, attempt) {
    for (const item of context.uses('source-map-loader')) {
      attempt(originOfUse(item), 'source-map-loader', () => {
        requireOnEveryBranch(item);
        withOptions(soleOptionsOf(item), () => undefined);
        if (writtenUseItems(item.rule).at(-1)?.loader !== item.loader) stays('it works on what another loader makes');
        context.change(
          originOfUse(item),
          'Replaced source-map-loader with `extractSourceMap`, which is built in.',
          (edit) => {
            edit.set(item.rule.value, 'extractSourceMap', true, { before: item.property });
            removeUse(edit, item);
            edit.releases('source-map-loader');
          },
        );
      });
    }
  },
};

export default definePackage('source-map-loader', {
  releases: [
    { version: '5.0.0', webpack: '^5.72.1', node: '18.12' },
    { version: '1.1.3', webpack: '>=4', node: '10.13' },
  ],
  keep: { 5: '*' },
  native: [sourceMap],
});
