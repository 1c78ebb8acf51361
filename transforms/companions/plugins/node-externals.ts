import { applyRows } from '../../shared/key-rows.js';
import { companion, pluginOptions } from '../shared/options.js';
import { renamed } from '../shared/rewrite.js';

const NAME = 'webpack-node-externals';

export const nodeExternals = companion(NAME, 2, {
  id: 'node-externals',
  description: "Renames webpack-node-externals' `whitelist`, on which it now throws, to `allowlist`.",
  run: (context) =>
    applyRows(context, pluginOptions(context.calls(NAME)), renamed({ whitelist: 'allowlist' }), `${NAME}'`),
});
