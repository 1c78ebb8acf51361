import type { Transform } from '../../src/migrate/transform.js';
import { chainApi } from './chain-api.js';
import { hostVersion } from './host-version.js';

export const hostTransforms: Transform[] = [chainApi, hostVersion];
