import type { Transform } from '#kit';
import { assetModules } from './asset-modules.js';
import { catchAll } from './catch-all.js';
import { keepLoader } from './keep-loader.js';

export const assetTransforms: Transform[] = [...assetModules, catchAll, keepLoader];
