// webpack 5 does not split a chunk off when less than `minRemainingSize` would stay behind.
import {
  announcesFiles,
  applicationOf,
  constantOf,
  type Context,
  formsAt,
  has,
  objectsIn,
  type ObjectValue,
  read,
  testPattern,
  textsIn,
  type Transform,
  type WholeConfig,
} from '#kit';
import { isInNodeModules } from '#kit/project';
import { entrySplitters, SPLIT } from './split-chunks.js';

const OLD_MIN_SIZE = 30_000;

function mayLoseChunk(context: Context, config: WholeConfig, split: ObjectValue, group: ObjectValue): boolean {
  const minSize = Number(constantOf(read(has(group, 'minSize') ? group : split, 'minSize')) ?? OLD_MIN_SIZE);
  if (minSize <= 1 || has(group, 'enforce') || has(group, 'minRemainingSize')) return false;
  const application = applicationOf(context, config);
  const scripts = new Set([...application.files, ...application.allImports.map(({ resource }) => resource)]);
  const sizeOf = (isCounted: (file: string) => boolean): number =>
    [...scripts]
      .filter((file) => /\.([cm]?[jt]sx?|vue)$/.test(file) && isCounted(file))
      .reduce((sum, file) => sum + application.textOf(file).length, 0);
  if (application.unreadPackages.length === 0 && sizeOf(() => true) < minSize) return false;
  // A page that spells out its scripts would ask for a file that is gone, whichever entry is small.
  if (!announcesFiles(context, config)) return true;
  const tests = formsAt(group, 'test').flatMap((test) => (test.kind === 'regexp' ? test.value : []));
  return sizeOf((file) => !isInNodeModules(file) && !tests.some((test) => testPattern(test, file))) < minSize;
}

export const splitSize: Transform = {
  id: 'w4-split-size',
  description: 'Keeps a vendor chunk apart from a small application, which webpack 5 would leave in one file.',
  versions: 'webpack 4 → 5',
  applies: ({ from, to }) => from === 4 && to >= 5,
  run(context) {
    for (const config of context.configs.filter(({ host }) => !host)) {
      const modes = formsAt(config.value, 'mode').map((mode) => textsIn(mode)[0]);
      if (modes.length > 0 && modes.every((mode) => mode === 'development')) continue;
      for (const split of formsAt(config.value, SPLIT).flatMap(objectsIn)) {
        if (has(split, 'minRemainingSize')) continue;
        if (!entrySplitters(split).some((group) => mayLoseChunk(context, config, split, group))) continue;
        context.change(
          split,
          'webpack 5 would not split a chunk off where little code stays behind, so its file would be missing.',
          (edit) => edit.set(split, 'minRemainingSize', 0),
        );
      }
    }
  },
};
