import { applyRows, definePackage, optionsOf, type PackageChange, renamed } from '#kit';

const NAME = 'webpack-node-externals';

const nodeExternals: PackageChange = {
  in: 2,
  id: 'node-externals',
  description: "Renames webpack-node-externals' `whitelist`, on which it now throws, to `allowlist`.",
  run: (context) => applyRows(context, optionsOf(context.calls(NAME)), renamed({ whitelist: 'allowlist' }), `${NAME}'`),
};

export default definePackage('webpack-node-externals', {
  releases: [{ version: '3.0.0', node: '6' }],
  keep: { 5: '>=2.5.2' },
  changes: [nodeExternals],
});
