import { catalogue } from '../../transforms/index.js';
import type { MigrateOptions, MigrationResult } from '../migrate/result.js';
import { migrateProject } from '../migrate/runner.js';
import type { Project } from '../project/project.js';
import { unexpectedError } from '../report/errors.js';
import { InputError } from '../source/errors.js';
import { isCancellation } from './exit.js';

/** Whatever goes wrong in one package, the others are still done. */
export async function migrateAlone(project: Project, options: MigrateOptions): Promise<MigrationResult> {
  try {
    return await migrateProject(project, catalogue, options);
  } catch (thrown) {
    if (isCancellation(thrown)) throw thrown;
    const error = thrown instanceof InputError ? thrown : unexpectedError(thrown);
    return { root: project.root, from: options.from ?? 0, to: options.to ?? 5, changes: [], findings: [], error };
  }
}
