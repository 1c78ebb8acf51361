import { loaderOptionsPlugin, topLevelOptions } from './loader-options.js';
import { outputPath } from './output-path.js';
import { commonsArguments, extractTextExtract, extractTextNew, uglifyDefaults } from './plugin-arguments.js';
import { banner, deadPlugins, debug, noErrors } from './plugins.js';
import { extensions, packageFields, resolveModules, resolverPlugin } from './resolve.js';

export const webpack2Transforms = [
  resolveModules,
  extensions,
  packageFields,
  resolverPlugin,
  outputPath,
  topLevelOptions,
  loaderOptionsPlugin,
  debug,
  deadPlugins,
  noErrors,
  banner,
  uglifyDefaults,
  commonsArguments,
  extractTextNew,
  extractTextExtract,
];
