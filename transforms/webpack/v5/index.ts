import type { Transform } from '#kit';
import { banner } from './banner.js';
import { builtInTypescript } from './built-in-typescript.js';
import { classNames } from './class-names.js';
import { devtool } from './devtool.js';
import { deepImport, movedExports, removedExports } from './exports.js';
import { externalsFunction } from './externals.js';
import { hash } from './hash.js';
import { chunkIds, idPlugins, moduleIds, noEmit, occurrenceOrder } from './ids.js';
import { cacheObject, keyTables, strictExceptions } from './keys.js';
import { globalObject, library, libraryName, libraryVar } from './library.js';
import { ownPlugins } from './own-plugins.js';
import { parserOptions } from './parser-options.js';
import { warningsFilter, watchIgnored } from './patterns.js';
import { pluginApi } from './plugin-api.js';
import { dllEntryOnly, environmentPlugin, ignorePlugin, pnp, watchIgnorePlugin } from './plugin-arguments.js';
import { publicPath } from './public-path.js';
import { contextKeys, schemeAlias } from './requests.js';
import { sideEffects } from './side-effects.js';
import { splitName, splitTest, splitVendors } from './split-chunks.js';
import { splitEntry } from './split-entry.js';
import { splitFilename } from './split-filename.js';
import { splitSize } from './split-size.js';
import { statsMessages } from './stats-messages.js';
import { targetFunction } from './target.js';
import { uniqueName } from './unique-name.js';
import { newSourceMaps } from './new-source-maps.js';

export const webpack5Transforms: Transform[] = [
  newSourceMaps,
  ...keyTables,
  ...[library, libraryName, libraryVar, globalObject, publicPath, hash, strictExceptions],
  ...[
    moduleIds,
    chunkIds,
    occurrenceOrder,
    noEmit,
    splitName,
    splitVendors,
    splitTest,
    splitEntry,
    splitSize,
    splitFilename,
  ],
  ...[devtool, cacheObject, targetFunction, warningsFilter, watchIgnored, externalsFunction, parserOptions],
  ...[deepImport, movedExports, removedExports, idPlugins, pluginApi, pnp],
  ...[ownPlugins, statsMessages, classNames],
  ...[ignorePlugin, watchIgnorePlugin, dllEntryOnly, environmentPlugin],
  ...[banner, sideEffects, builtInTypescript, uniqueName, schemeAlias, contextKeys],
];
