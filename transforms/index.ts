import type { Transform } from '../src/migrate/transform.js';
import { applicationTransforms } from './application/index.js';
import { companionTransforms } from './companions/index.js';
import { checkTransforms } from './check/index.js';
import { dependencyTransforms } from './dependencies/index.js';
import { assetTransforms } from './assets/index.js';
import { devServer4Transforms } from './dev-server-4/index.js';
import { devServer5Transforms } from './dev-server-5/index.js';
import { hostTransforms } from './hosts/index.js';
import { nativeTransforms } from './native/index.js';
import { rspackTransforms } from './rspack/index.js';
import { ruleTransforms } from './rules/index.js';
import { scriptTransforms } from './scripts/index.js';
import { webpack2Transforms } from './webpack-2/index.js';
import { webpack4Transforms } from './webpack-4/index.js';
import { webpack5Transforms } from './webpack-5/index.js';

/** Within a stage, earlier transforms win when two changes overlap. */
export const transforms: Transform[] = [
  // Rules and loaders
  ...ruleTransforms,
  ...assetTransforms,

  // webpack 1 to 3
  ...webpack4Transforms,
  ...webpack2Transforms,

  // webpack 5 and the dev server
  ...webpack5Transforms,
  ...devServer4Transforms,
  ...devServer5Transforms,

  // Companion packages
  ...companionTransforms,
  ...hostTransforms,

  // Native features and Rspack
  ...nativeTransforms,
  ...rspackTransforms,

  // The project around the config
  ...applicationTransforms,
  ...scriptTransforms,
  ...dependencyTransforms,

  // What no transform has dealt with
  ...checkTransforms,
];
