import type { Transform } from '../../src/migrate/transform.js';
import { scripts } from './scripts.js';

export const scriptTransforms: Transform[] = [scripts];
