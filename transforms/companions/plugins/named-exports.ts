// Packages whose default export became a named one.
import type { Context } from '../../../src/migrate/transform.js';
import { formsAt, has } from '../../../src/values/entries.js';
import type { External } from '../../../src/values/value.js';
import { companion, instancesOf, passes, pluginOptions, setPluginOptions } from '../shared/options.js';
import { importByName } from '../shared/rewrite.js';

const MANIFEST = 'webpack-manifest-plugin';
const MERGE = 'webpack-merge';

function nameExport(context: Context, calls: External[], name: string): void {
  for (const { call, package: from } of calls) {
    const callee = call?.callee as External;
    context.change(callee.importedAt ?? callee, `${from} now exports \`${name}\` by name.`, (edit) =>
      importByName(edit, callee, name),
    );
  }
}

export const manifestImport = companion(MANIFEST, 3, {
  id: 'manifest-import',
  description: 'Imports `WebpackManifestPlugin` by name, and keeps `auto` out of the paths that it writes.',
  run(context) {
    const { plan, configs } = context;
    nameExport(context, instancesOf(context, MANIFEST, ''), 'WebpackManifestPlugin');
    const isAuto = configs.some(({ value }) => formsAt(value, 'output.publicPath').length === 0);
    if (!isAuto || plan.from >= 5 || plan.to < 5 || plan.reaches(MANIFEST, 6) || !passes(plan, MANIFEST, 3)) return;
    for (const instance of instancesOf(context, MANIFEST)) {
      if (pluginOptions([instance]).some((options) => has(options, 'publicPath'))) continue;
      context.change(
        instance,
        "Set `publicPath: ''`: this release would start each path with webpack 5's `auto`.",
        (edit) => setPluginOptions(edit, instance, { publicPath: '' }),
      );
    }
  },
});

export const mergeImport = companion(MERGE, 5, {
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
});
