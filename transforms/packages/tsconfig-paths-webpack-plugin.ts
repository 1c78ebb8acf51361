import path from 'node:path';
import {
  ALWAYS,
  applicationOf,
  armOf,
  arraysIn,
  asWritten,
  type Context,
  copyOf,
  definePackage,
  formsOf,
  has,
  type NativeRewrite,
  pathResolve,
  stays,
  stringOf,
  withOptions,
} from '#kit';
import { foldersUp, isInside, statOf } from '#kit/project';

const PACKAGE = 'tsconfig-paths-webpack-plugin';

/** The plugin reads the project's own file for every import, and `tsconfig: true` the nearest. */
function hasNestedTsconfig(context: Context): boolean {
  const { root } = context.project;
  const folders = new Set(applicationOf(context).files.flatMap((file) => [...foldersUp(path.dirname(file))]));
  return [...folders].some((folder) => !isInside(folder, root) && statOf(path.join(folder, 'tsconfig.json')));
}

const tsconfig: NativeRewrite = {
  id: 'native-tsconfig',
  description: 'Replaces tsconfig-paths-webpack-plugin with `resolve.tsconfig`.',
  since: '5.105.0',
  run(context, attempt) {
    for (const { entry, owner } of context.writes('resolve.plugins')) {
      for (const { items } of arraysIn(entry.value)) {
        for (const item of items) {
          const [plugin, ...others] = formsOf(item.value);
          if (plugin?.kind !== 'external' || plugin.package !== PACKAGE) continue;
          attempt(plugin, PACKAGE, () => {
            if (others.length > 0 || asWritten(item.when) !== ALWAYS || has(owner, 'tsconfig'))
              stays('it is there on some branches only, or `resolve.tsconfig` is set already');
            const file = withOptions(plugin.call?.args[0], (claims) => {
              // The built-in feature follows `resolve`'s own settings, which these had to repeat.
              for (const key of ['extensions', 'mainFields', 'silent', 'logLevel', 'colors']) claims.take(key);
              return claims.take('configFile');
            });
            context.change(plugin, `Replaced ${PACKAGE} with \`resolve.tsconfig\`, which is built in.`, (edit) => {
              // webpack would look for a relative name beside each importing file.
              const isAbsolute = path.isAbsolute(stringOf(file?.value) ?? '');
              const nearest = hasNestedTsconfig(context) ? pathResolve(edit, 'tsconfig.json') : true;
              const value = file ? (isAbsolute ? copyOf(file) : pathResolve(edit, copyOf(file))) : nearest;
              edit.set(owner, 'tsconfig', value, { before: entry });
              edit.remove(items.length === 1 && entry.site?.kind === 'property' ? entry : armOf(item, plugin));
              edit.releases(PACKAGE);
            });
          });
        }
      }
    }
  },
};

export default definePackage('tsconfig-paths-webpack-plugin', {
  releases: [{ version: '4.2.0', webpack: '5', node: '10.13' }],
  keep: { 5: '>=3.5' },
  native: [tsconfig],
});
