import type { Check, Transform } from '#kit';
import { deadRule, missingInclude, regexpFlag, shadowedRule } from './conditions.js';
import { assetTwice, loaderOrder, loaderTwice, unhandledFile } from './loaders.js';
import { invalidOption } from './options.js';
import { badRelease, undeclaredPackage, unusedPackage } from './packages.js';
import { missingPlugin, pluginTwice, wholeEnvironment } from './plugins.js';

export const checksWith = (transforms: Transform[]): Check[] => [
  shadowedRule,
  deadRule,
  missingInclude,
  regexpFlag,
  loaderTwice,
  assetTwice,
  loaderOrder,
  unhandledFile,
  missingPlugin,
  pluginTwice,
  wholeEnvironment,
  undeclaredPackage,
  unusedPackage,
  invalidOption(transforms),
  badRelease,
];
