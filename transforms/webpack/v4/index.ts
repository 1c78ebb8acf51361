import { commonsChunks } from './commons/commons-chunks.js';
import { extractText, extractTextHash } from './extract-text/extract-text.js';
import { jsonCustom, jsonLoader } from './json.js';
import { dynamicImports, sourceMapPlugin, target } from './misc.js';
import { mode } from './mode/mode.js';
import { defineNodeEnv, optimizationPlugins } from './mode/redundant.js';
import { unusedImports } from './unused-imports.js';

/** `mode` comes first: it reads the plugins and options that the others remove, so its changes must not be put off. */
export const webpack4Transforms = [
  mode,
  commonsChunks,
  extractText,
  extractTextHash,
  jsonLoader,
  jsonCustom,
  target,
  sourceMapPlugin,
  dynamicImports,
  unusedImports,
  defineNodeEnv,
  optimizationPlugins,
];
