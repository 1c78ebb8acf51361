import path from 'node:path';
import {
  applyRows,
  arraysIn,
  code,
  type Context,
  definePackage,
  type Definite,
  entriesOf,
  formsAt,
  formsOf,
  instancesOf,
  type KeyRow,
  keysOf,
  listed,
  objectsIn,
  type ObjectValue,
  optionsOf,
  type PackageChange,
  removed,
  renamed,
  stringOf,
  writesAt,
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
  description: "Translates the options of Workbox's plugins, keeps large files precached, and checks the routes.",
  defaults: [
    {
      key: 'maximumFileSizeToCacheInBytes',
      old: code`Number.MAX_SAFE_INTEGER`,
      why: 'files above 2 MB would no longer be precached',
    },
  ],
  run(context) {
    const all = optionsOf(instancesOf(context, NAME));
    applyRows(context, all, ROWS, "Workbox's");
    for (const route of all.flatMap(routesOf)) migrateRoute(context, route);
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

const itemsAt = (object: ObjectValue, keys: string): Definite[] =>
  formsAt(object, keys)
    .flatMap(arraysIn)
    .flatMap(({ items }) => items.flatMap(({ value }) => formsOf(value)));

const routesOf = (options: ObjectValue): ObjectValue[] => itemsAt(options, 'runtimeCaching').flatMap(objectsIn);

/** Workbox now checks that a route's plugin has these and nothing else. */
const CALLBACKS =
  'cacheDidUpdate cachedResponseWillBeUsed cacheKeyWillBeUsed cacheWillUpdate fetchDidFail fetchDidSucceed handlerDidComplete handlerDidError handlerDidRespond handlerWillRespond handlerWillStart requestWillFetch';

function checkRoutePlugins(context: Context, route: ObjectValue): void {
  for (const plugin of itemsAt(route, 'options.plugins')) {
    const others = objectsIn(plugin).flatMap((object) =>
      keysOf(object).filter((key) => !CALLBACKS.split(' ').includes(key)),
    );
    if (others.length > 0 || plugin.origin?.node.type === 'NewExpression')
      context.manual(
        plugin,
        `Workbox now takes only a plain object of its callbacks as a route's plugin${others.length > 0 ? `, and rejects ${listed(others)}` : ''}.`,
        "Write it so. For one of Workbox's own, use the route's option, such as `expiration` or `cacheableResponse`.",
      );
  }
}

function migrateRoute(context: Context, route: ObjectValue): void {
  if (context.plan.reaches(NAME, 6)) checkRoutePlugins(context, route);
  for (const entry of context.plan.passes(NAME, 5) ? writesAt(route, 'options.broadcastUpdate') : [])
    context.manual(
      entry,
      'Workbox now sends these updates with `postMessage`, and not through the channel.',
      'Give it `options: {}`, and listen for `message` on `navigator.serviceWorker`.',
    );
  for (const form of formsAt(route, 'handler')) {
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
  options: [
    {
      of: 'plugin',
      since: 6,
      keys: 'additionalManifestEntries dontCacheBustURLsMatching manifestTransforms maximumFileSizeToCacheInBytes modifyURLPrefix chunks exclude excludeChunks include mode babelPresetEnvTargets cacheId cleanupOutdatedCaches clientsClaim directoryIndex disableDevLogs ignoreURLParametersMatching importScripts inlineWorkboxRuntime navigateFallback navigateFallbackAllowlist navigateFallbackDenylist navigationPreload offlineGoogleAnalytics runtimeCaching skipWaiting sourcemap importScriptsViaChunks swDest injectionPoint swSrc compileSrc webpackCompilationPlugins',
    },
    { of: 'plugin', under: 'runtimeCaching', since: 6, keys: 'handler method options urlPattern' },
  ],
  rspack: { unsupported: 'Run workbox-build on the output, or use a fork of the plugin that supports Rspack.' },
  changes: [workboxOptions],
});
