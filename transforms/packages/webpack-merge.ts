import { definePackage, nameExport, type PackageChange } from '#kit';

const MERGE = 'webpack-merge';

const mergeImport: PackageChange = {
  in: 5,
  id: 'merge-import',
  description:
    'Imports `merge` by name where the project has webpack-merge 5 or later. 4 works with webpack 5, and stays.',
  run(context) {
    const removedCalls = context.calls(MERGE, /^(smart|strategy|smartStrategy|multiple)$/);
    for (const instance of removedCalls) {
      context.manual(
        instance,
        `webpack-merge ${context.plan.after(MERGE)} has no \`${instance.call?.callee.path.join('.')}\`.`,
        'Use `mergeWithRules` or `mergeWithCustomize`, or go back to webpack-merge 4, which works with webpack 5.',
      );
    }
    if (removedCalls.length === 0)
      nameExport(
        context,
        context.calls(MERGE, '').filter(({ call }) => !call?.callee.call),
        'merge',
      );
  },
};

export default definePackage('webpack-merge', {
  // 4 has the default export and `smart`, which 5 dropped, and does not depend on webpack.
  releases: [{ version: '4.2.2' }],
  knownThrough: 6,
  keep: { 5: '>=4' },
  changes: [mergeImport],
});
