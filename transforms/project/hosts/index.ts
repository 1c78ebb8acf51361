import type { Transform } from '#kit';
import { chainApi } from './chain-api.js';
import { hostVersion } from './host-version.js';
import { vueLoaderOptions } from './loader-options.js';
import { vueCliParts } from './vue-cli.js';

export const hostTransforms: Transform[] = [chainApi, vueCliParts, vueLoaderOptions, hostVersion];
