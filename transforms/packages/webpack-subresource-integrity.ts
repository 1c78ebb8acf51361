import { definePackage, instancesOf, mayBeProduction, nameExport } from '#kit';

const NAME = 'webpack-subresource-integrity';

export default definePackage(NAME, {
  releases: [{ version: '5.1.0', webpack: '^5.12', node: '12', lifts: { 'html-webpack-plugin': '>=5' } }],
  keep: { 5: '>=5' },
  options: [{ of: 'plugin', since: 5, keys: 'hashFuncNames enabled hashLoading' }],
  rspack: { unsupported: 'Use `rspack.SubresourceIntegrityPlugin`.' },
  changes: [
    {
      in: 5,
      id: 'integrity-options',
      description:
        'Imports `SubresourceIntegrityPlugin` by name, and keeps it on in a project that has only a development build.',
      defaults: [
        {
          key: 'enabled',
          old: true,
          why: 'it would now be off in development mode',
          if: (_, context) => !mayBeProduction(context),
        },
      ],
      run: (context) => nameExport(context, instancesOf(context, NAME, ''), 'SubresourceIntegrityPlugin'),
    },
  ],
});
