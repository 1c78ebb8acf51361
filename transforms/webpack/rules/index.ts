import type { Transform } from '#kit';
import { conditionEmpty, conditionFunction, conditionKeys } from './conditions.js';
import { enforceAlone } from './enforce-alone.js';
import { loaderGroup, loaders, prePost } from './lists.js';
import { chain, loaderQuery, oldQuery } from './loader-strings.js';
import { nestedLists } from './nested-lists.js';
import { nestedCondition, relativeCondition, testQuery } from './old-conditions.js';
import { ownLoaders } from './own-loaders.js';
import { suffix } from './suffix.js';
import { ruleLoaders, ruleQuery } from './use-keys.js';

export const ruleTransforms: Transform[] = [
  loaders,
  prePost,
  loaderGroup,
  nestedCondition,
  relativeCondition,
  testQuery,
  chain,
  oldQuery,
  loaderQuery,
  suffix,
  ruleLoaders,
  ruleQuery,
  nestedLists,
  conditionKeys,
  conditionEmpty,
  conditionFunction,
  enforceAlone,
  ownLoaders,
];
