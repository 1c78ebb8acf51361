import path from 'node:path';
import {
  definePackage,
  entriesOf,
  has,
  instancesOf,
  optionsOf,
  type PackageChange,
  passing,
  setOptions,
  stringOf,
} from '#kit';

const NAME = 'webpack-bundle-tracker';

const statsFormat: PackageChange = {
  in: 1,
  id: 'bundle-tracker-format',
  description: "Reports that webpack-bundle-tracker's file has another shape.",
  applies: passing(NAME, 1),
  run(context) {
    for (const plugin of instancesOf(context, NAME))
      context.manual(
        plugin,
        'Its `chunks` now list only names, and the paths are under `assets`.',
        'Move what reads the file along with it, such as django-webpack-loader to 1 or later.',
      );
  },
};

const trackerPath: PackageChange = {
  in: 2,
  id: 'bundle-tracker-path',
  description: "Keeps webpack-bundle-tracker's file where it was.",
  applies: passing(NAME, 2),
  run(context) {
    const message = `${NAME} now takes the folder from \`path\`, which is the output's unless set, and only a name as \`filename\`.`;
    for (const plugin of instancesOf(context, NAME)) {
      const [options, other] = optionsOf(plugin);
      const [entry] = options ? entriesOf(options, 'filename') : [];
      const file = entry ? stringOf(entry.value) : 'webpack-stats.json';
      if (file === undefined || other || options?.rest || path.isAbsolute(file)) {
        context.manual(entry ?? plugin, message, 'Split the place of the file between the two.');
      } else if (file.includes('/') || !options || !has(options, 'path')) {
        context.change(entry ?? plugin, message, (edit) => {
          setOptions(edit, plugin, { path: path.posix.dirname(file) });
          if (entry && file.includes('/')) edit.replace(entry, path.posix.basename(file));
        });
      } else {
        const isRoot = entriesOf(options, 'path').every(({ value }) => {
          const folder = stringOf(value);
          return folder !== undefined && path.resolve(context.project.root, folder) === context.project.root;
        });
        if (!isRoot)
          context.note(options, `${message} Before 2, \`path\` was ignored: check that the file's reader looks there.`);
      }
    }
  },
};

export default definePackage('webpack-bundle-tracker', {
  releases: [{ version: '0.4.3', webpack: '>=4' }],
  knownThrough: 3,
  keep: { 5: '>=0.4.3' },
  rspack: { worksFrom: '3' },
  changes: [statsFormat, trackerPath],
});
