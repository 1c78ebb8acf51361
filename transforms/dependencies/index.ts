import type { Transform } from '../../src/migrate/transform.js';
import { dependencies } from './dependencies.js';
import { renamedPackages } from './renamed-packages.js';

export const dependencyTransforms: Transform[] = [renamedPackages, dependencies];
