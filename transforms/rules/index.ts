import type { Transform } from '../../src/migrate/transform.js';
import { enforceAlone } from './enforce-alone.js';

export const ruleTransforms: Transform[] = [enforceAlone];
