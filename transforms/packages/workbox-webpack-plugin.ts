import path from 'node:path';
import {
  applyRows,
  arraysIn,
  type Context,
  definePackage,
  entriesOf,
  formsOf,
  instancesOf,
  type KeyRow,
  objectsIn,
  type ObjectValue,
  optionsOf,
  type PackageChange,
  removed,
  renamed,
  stringOf,
} from '#kit';
import { readText } from '#kit/project';

const NAME = 'workbox-webpack-plugin';

const ROWS: KeyRow[] = [
  ...removed(
    'importWorkboxFrom importsDirectory precacheManifestFilename',
    'Workbox and the manifest are now bundled.',
  ),
  ...renamed({
    navigateFallbackBlacklist: 'navigateFallbackDenylist',
    navigateFallbackWhitelist: 'navigateFallbackAllowlist',
    ignoreUrlParametersMatching: 'ignoreURLParametersMatching',
    dontCacheBustUrlsMatching: 'dontCacheBustURLsMatching',
    modifyUrlPrefix: 'modifyURLPrefix',
  }),
  ...['globDirectory', 'globPatterns', 'globIgnores', 'templatedURLs', 'templatedUrls'].map((key) => ({
    key,
    manual: "is gone: it precaches only webpack's own assets.",
    next: 'Copy the other files with copy-webpack-plugin, or list them in `additionalManifestEntries`.',
  })),
];

const workboxOptions: PackageChange = {
  in: 5,
  id: 'workbox-options',
  description: "Translates the options of Workbox's plugins.",
  run(context) {
    const all = optionsOf(instancesOf(context, NAME));
    applyRows(context, all, ROWS, "Workbox's");
    for (const options of all) renameHandlers(context, options);
    if (!context.plan.passes(NAME, 5)) return;
    for (const entry of all.flatMap((options) => entriesOf(options, 'swSrc'))) {
      const text = readText(path.resolve(context.project.root, stringOf(entry.value) ?? '.'));
      if (text === undefined || text.includes('__WB_MANIFEST')) continue;
      context.manual(
        entry,
        'Workbox now bundles this service worker, and gives it neither a `workbox` global nor `self.__precacheManifest`.',
        'Import the workbox-* packages in it, and call `precacheAndRoute(self.__WB_MANIFEST)`.',
      );
    }
  },
};

function renameHandlers(context: Context, options: ObjectValue): void {
  const routes = entriesOf(options, 'runtimeCaching').flatMap(({ value }) =>
    arraysIn(value).flatMap(({ items }) => items),
  );
  const handlers = routes.flatMap(({ value }) => objectsIn(value)).flatMap((route) => entriesOf(route, 'handler'));
  for (const form of handlers.flatMap(({ value }) => formsOf(value))) {
    const name = stringOf(form);
    if (name === undefined || !/^[a-z]/.test(name)) continue;
    context.change(form, "Workbox's strategies now start with a capital.", (edit) =>
      edit.replace(
        form,
        name.replace(/^./, (first) => first.toUpperCase()),
      ),
    );
  }
}

export default definePackage('workbox-webpack-plugin', {
  releases: [
    { version: '7.3.0', webpack: '^5.91', node: '16' },
    { version: '6.5.4', webpack: '^5.9', node: '10' },
  ],
  keep: { 5: '>=6' },
  rspack: { unsupported: 'Run workbox-build on the output, or use a fork of the plugin that supports Rspack.' },
  changes: [workboxOptions],
});
