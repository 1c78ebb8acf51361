// The helpers that an ejected create-react-app keeps. Before 12, they crash on the first warning of webpack 5.
import { code } from '../../../src/edit/code.js';
import type { Context } from '../../../src/migrate/transform.js';
import { arraysIn, entriesOf, formsOf } from '../../../src/values/entries.js';
import type { External } from '../../../src/values/value.js';
import { listedPlugins } from '../../shared/plugins.js';
import { companion, instancesOf, passes, pluginOptions } from '../shared/options.js';
import { migrateChecker } from './fork-ts.js';

const NAME = 'react-dev-utils';
const REFRESH = '@pmmmwh/react-refresh-webpack-plugin';

const isHelper = (value: External | undefined, helper: string): boolean =>
  value?.request.replace(/\.js$/, '') === `${NAME}/${helper}`;

export const reactDevUtils = companion(NAME, 12, {
  id: 'react-dev-utils',
  description: "Removes the helpers that react-dev-utils has dropped, and translates its type checker's options.",
  run(context) {
    for (const { instance, written } of listedPlugins(context, NAME)) {
      if (!isHelper(instance.call?.callee, 'WatchMissingNodeModulesPlugin')) continue;
      const message = 'Removed `WatchMissingNodeModulesPlugin`: webpack 5 watches for missing modules itself.';
      context.change(instance, message, (edit) => edit.remove(written()));
    }
    const checkers = pluginOptions(
      instancesOf(context, NAME).filter(({ call }) => isHelper(call?.callee, 'ForkTsCheckerWebpackPlugin')),
    );
    for (const entry of checkers.flatMap((options) => entriesOf(options, 'formatter'))) {
      if (formsOf(entry.value).some((form) => form.kind === 'external' && isHelper(form, 'typescriptFormatter')))
        context.change(
          entry,
          'Removed `typescriptFormatter`, which is gone: the checker shows code frames itself.',
          (edit) => edit.remove(entry),
        );
    }
    migrateChecker(context, checkers);
    if (passes(context.plan, REFRESH, '0.5.0') && context.calls(REFRESH).length > 0) allowRefreshRuntime(context);
  },
});

/** From 0.5 on, the plugin makes each source import its runtime by an absolute path, which lies outside `src`. */
function allowRefreshRuntime(context: Context): void {
  for (const instance of instancesOf(context, NAME)) {
    if (!isHelper(instance.call?.callee, 'ModuleScopePlugin')) continue;
    for (const allowed of arraysIn(instance.call?.args[1])) {
      if (allowed.origin?.file.slice(allowed.origin.node).includes(REFRESH)) continue;
      context.change(
        instance,
        '`ModuleScopePlugin` now lets the sources import the runtime of Fast Refresh.',
        (edit) => {
          for (const request of ['react-refresh/runtime', REFRESH])
            edit.insert(allowed, code`require.resolve(${request})`);
        },
      );
    }
  }
}
