import type { Transform } from '#kit';
import { assetModules } from './asset-modules.js';
import { catchAll } from './catch-all.js';
import { keepLoader } from './keep-loader.js';
import { otherLoaders } from './other-loaders.js';

export const assetTransforms: Transform[] = [...assetModules, catchAll, keepLoader, otherLoaders];
